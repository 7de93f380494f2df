/** Sets a member, even one that has only a getter. Gives the way back. */
export function replaceMember(holder: object, key: string, value: unknown): () => void {
  const before = Object.getOwnPropertyDescriptor(holder, key);
  Object.defineProperty(holder, key, { value, configurable: true, writable: true, enumerable: before?.enumerable });
  return () => void (before ? Object.defineProperty(holder, key, before) : Reflect.deleteProperty(holder, key));
}
