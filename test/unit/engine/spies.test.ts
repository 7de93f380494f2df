import { expect, it, vi } from 'vitest';
import { hasNoAnswerOfItsOwn, noteReplacing, registerDouble } from '../../../src/runtime/doubles.js';

function spyOnSend(holder) {
  noteReplacing('spy', holder, 'send');
  return registerDouble('spy', vi.spyOn(holder, 'send'));
}

it('takes a spy on a hand-written fake for a double, and one on real code for none', () => {
  class Fake {
    send() {
      return 'tdd-site:0123456789';
    }
  }
  expect(hasNoAnswerOfItsOwn(spyOnSend(new Fake()))).toBe(false);
  expect(hasNoAnswerOfItsOwn(spyOnSend({ send: () => 'sent' }))).toBe(true);
});

it('runs no getter to find out', () => {
  const get = vi.fn();
  noteReplacing('spy', Object.defineProperty({}, 'send', { get }), 'send');
  expect(get).not.toHaveBeenCalled();
});
