// A test that calls its own server, as with supertest, holds both ends of the connection.
import net from 'node:net';

/** The only list of open sockets that Node gives. Without it, every socket counts as work. */
const activeHandles = (process as { _getActiveHandles?: () => unknown[] })._getActiveHandles?.bind(process);

/**
 * How many of the open sockets and servers only connect this process to itself. Nothing comes through them while the
 * process is idle. A socket with a timeout can act by itself, so it is not among them.
 */
export function ownConnectionHandles(): number {
  const handles = activeHandles?.() ?? [];
  const sockets = handles
    .filter((handle) => handle instanceof net.Socket)
    .filter((socket) => socket.remotePort !== undefined && !socket.timeout);
  const own = sockets.filter((socket) =>
    sockets.some((other) => remoteEnd(socket) === localEnd(other) && localEnd(socket) === remoteEnd(other)),
  );
  const servers = handles
    .filter((handle) => handle instanceof net.Server)
    .filter((server) => own.some((socket) => Reflect.get(socket, 'server') === server));
  return own.length + servers.length;
}

function localEnd({ localAddress, localPort }: net.Socket): string {
  return endOf(localAddress, localPort);
}

function remoteEnd({ remoteAddress, remotePort }: net.Socket): string {
  return endOf(remoteAddress, remotePort);
}

/** A server that listens on IPv6 sees an IPv4 address with a prefix. */
function endOf(address: string | undefined, port: number | undefined): string {
  return `${address?.replace(/^::ffff:/, '')} ${port}`;
}
