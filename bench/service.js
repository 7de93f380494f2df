// One module of the generated project: an order service, its collaborators, and tests as loose as real ones.

export const PORTS = `export interface Line { sku: string; cents: number; quantity: number }
export interface Order { id: string; customerId: string; status: 'open' | 'paid' | 'refunded'; lines: Line[] }
export interface Orders { find(id: string): Promise<Order | null>; save(order: Order): Promise<void> }
export interface Gateway { charge(request: { customerId: string; cents: number }): Promise<{ ok: boolean }> }
export interface Logger { info(message: string): void }
`;

export const tax = (n) => `export function taxOn(cents: number): number {
  if (cents < ${100 + n}) return 0;
  return Math.round(cents * 0.2);
}
`;

export const service = (n) => `import type { Gateway, Line, Logger, Order, Orders } from '../ports';
import { taxOn } from './tax';

export class OrderService${n} {
  constructor(private orders: Orders, private gateway: Gateway, private logger: Logger) {}

  quote(lines: Line[]): number {
    const net = lines.reduce((sum, line) => sum + line.cents * line.quantity, 0);
    const shipping = net >= ${5000 + n} ? 0 : 499;
    return net + shipping + taxOn(net);
  }

  async pay(id: string, tip: number): Promise<Order> {
    const order = await this.orders.find(id);
    if (!order) throw new Error('No such order');
    if (order.status !== 'open') throw new Error('Already settled');
    const { ok } = await this.gateway.charge({ customerId: order.customerId, cents: this.quote(order.lines) + tip });
    if (!ok) throw new Error('Declined');
    const paid: Order = { ...order, status: 'paid' };
    await this.orders.save(paid);
    this.logger.info(\`Paid \${id}\`);
    return paid;
  }
}
`;

export function tests(n, runner) {
  const mocks = runner === 'vitest' ? 'vi' : 'jest';
  return `${runner === 'vitest' ? "import { expect, it, vi } from 'vitest';" : ''}
import { OrderService${n} } from '../src/orders${n}/service';

${mocks}.mock('../src/orders${n}/tax', () => ({ taxOn: ${mocks}.fn(() => 400) }));

const lines = [{ sku: 'tea', cents: 1000, quantity: 2 }];

function setUp(status = 'open') {
  const orders = {
    find: ${mocks}.fn().mockResolvedValue({ id: 'o1', customerId: 'c1', status, lines }),
    save: ${mocks}.fn().mockResolvedValue(undefined),
  };
  const gateway = { charge: ${mocks}.fn().mockResolvedValue({ ok: true }) };
  return { orders, gateway, service: new OrderService${n}(orders, gateway, { info: ${mocks}.fn() }) };
}

it('adds shipping and tax', () => {
  expect(setUp().service.quote(lines)).toBe(2899);
});

it('ships a large order for free', () => {
  expect(setUp().service.quote([{ sku: 'pot', cents: 90000, quantity: 1 }])).toBe(90400);
});

it('charges the card', async () => {
  const { service, gateway } = setUp();
  await service.pay('o1', 100);
  expect(gateway.charge).toHaveBeenCalled();
});

it('saves the order as paid', async () => {
  const { service, orders } = setUp();
  expect((await service.pay('o1', 0)).status).toBe('paid');
  expect(orders.save).toHaveBeenCalledTimes(1);
});

it('refuses to charge twice', async () => {
  await expect(setUp('paid').service.pay('o1', 0)).rejects.toThrow('Already settled');
});
`;
}
