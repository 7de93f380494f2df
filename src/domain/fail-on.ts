export const FAIL_ON = ['proven', 'likely', 'survivors', 'never'] as const;
