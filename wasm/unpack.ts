import { decompress } from "fzstd";

function bytesOf(base64: string): Uint8Array {
  const { fromBase64 } = Uint8Array as { fromBase64?: (text: string) => Uint8Array };
  if (fromBase64) return fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** From base 64 and Zstandard. It takes some tens of milliseconds, so a worker does it for itself. */
export const unpack = (packed: string) => decompress(bytesOf(packed));
