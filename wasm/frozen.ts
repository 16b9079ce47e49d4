/** An argument that is only read, at any depth. So a value declared `as const` will do, as will one that can change. */
export type Frozen<T> = T extends Float64Array ? T : { readonly [Key in keyof T]: Frozen<T[Key]> };
