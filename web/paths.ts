// Reading and changing nested data by a dotted path, such as "contract.strike". The data may come from a link, so
// nothing about its shape is assumed.

export type Data = Record<string, unknown>;

export function isData(value: unknown): value is Data {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function child(data: unknown, key: string): unknown {
  return typeof data === "object" && data !== null && Object.hasOwn(data, key) ? (data as Data)[key] : undefined;
}

export function valueAt(data: unknown, path: string): unknown {
  return path.split(".").reduce(child, data);
}

/** A copy with one value changed; undefined removes it. */
export function withValue<T>(data: T, path: string, value: unknown): T {
  const [key = "", ...rest] = path.split(".");
  const changed = rest.length > 0 ? withValue(child(data, key), rest.join("."), value) : value;
  if (Array.isArray(data) && /^\d+$/.test(key)) return Object.assign([...data], { [key]: changed }) as T;
  const copy: Data = { ...(isData(data) ? data : {}), [key]: changed };
  if (changed === undefined) delete copy[key];
  return copy as T;
}

/** Whether `path` is `ancestor` or lies inside it. */
export function isWithin(path: string, ancestor: string): boolean {
  return path === ancestor || path.startsWith(`${ancestor}.`);
}
