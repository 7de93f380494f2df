/** Whether the file is a Vue or Svelte component, whose code stands in script blocks among markup. */
export function isComponent(file: string): boolean {
  return file.endsWith('.vue') || file.endsWith('.svelte');
}
