// One instance of the core and the calls open on it, at the far end of a port.

import instantiate from "built:glue";
import type { Core, CoreCall } from "./core.js";
import type { Command, Outcomes, Reply } from "./messages.js";
import { unpack } from "./unpack.js";

export function serve(port: MessagePort): void {
  let core: Core;
  const calls = new Map<number, CoreCall>();

  async function obey(command: Command): Promise<Outcomes[keyof Outcomes]> {
    if (command.do === "load") {
      core = await instantiate({ wasmBinary: unpack(command.packed) });
      return;
    }
    const started = performance.now();
    const spent = () => performance.now() - started;
    if (command.do === "open") {
      calls.set(command.call.id, new core.Call(command.call.name, command.call.argument));
      return { milliseconds: spent() };
    }
    const call = calls.get(command.id);
    if (!call) throw new Error(`Call ${command.id} is not open.`);
    switch (command.do) {
      case "advance":
        while (call.step() && spent() < command.milliseconds);
        return { state: call.state(), milliseconds: spent() };
      case "compute": {
        const summaries = call.computeParts(command.first, command.count);
        return {
          summaries,
          milliseconds: spent(),
          state: command.count > 0 && summaries.length === 0 ? call.state() : undefined,
        };
      }
      case "absorb":
        call.absorbParts(command.summaries, command.count);
        return call.state();
      case "close":
        call.delete();
        calls.delete(command.id);
        return;
    }
  }

  let queue = Promise.resolve();
  port.onmessage = ({ data }: MessageEvent<Command>) => {
    queue = queue
      .then(() => obey(data))
      .then(
        (outcome) => port.postMessage({ outcome } satisfies Reply),
        (error) => port.postMessage({ crash: String(error) } satisfies Reply),
      );
  };
}
