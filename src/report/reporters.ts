export const REPORTERS = ['terminal', 'json', 'html', 'sarif', 'github', 'markdown'] as const;

export type Reporter = (typeof REPORTERS)[number];
