export const stamped = {} as const;
