import type net from 'node:net';

const { parse, stringify } = JSON;

/** JSON messages over a socket, one a line. */
export class Channel<In, Out> {
  private readonly inbox: In[] = [];
  private waiting: ((message: In | undefined) => void) | undefined;
  private isClosed = false;

  constructor(private readonly socket: net.Socket) {
    let partial = '';
    socket.setEncoding('utf8');
    socket.on('data', (chunk: string) => {
      const lines = chunk.split('\n');
      lines[0] = partial + lines[0];
      partial = lines.pop() ?? '';
      this.inbox.push(...lines.map((line) => parse(line) as In));
      this.deliver();
    });
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      this.isClosed = true;
      this.deliver();
    });
  }

  send(message: Out): void {
    this.socket.write(`${stringify(message)}\n`);
  }

  /** The next message, or nothing once the other side is gone. */
  receive(): Promise<In | undefined> {
    return new Promise((resolve) => {
      this.waiting = resolve;
      this.deliver();
    });
  }

  close(): void {
    this.socket.destroy();
  }

  private deliver(): void {
    const { waiting } = this;
    if (!waiting || (this.inbox.length === 0 && !this.isClosed)) return;
    this.waiting = undefined;
    waiting(this.inbox.shift());
  }
}
