// The public JavaScript API: what this file exports, and nothing else.

import instantiate from "built:glue";
import { packedCore } from "./binary.js";
import { type AnswerOf, type ArgumentOf, type Calibration, type Engine, type OfModel, publicCalls } from "./calls.js";
import { callNow, impliedVolatilitiesNow } from "./core.js";
import type { Model } from "./generated/request.js";
import { type RunOptions, Scheduler } from "./scheduler.js";
import { unpack } from "./unpack.js";

export type {
  Calibration,
  Chain,
  ChainRequest,
  DistributionRequest,
  Engine,
  ImpliedVolatilityRequest,
  QuoteReading,
  SensitivitiesRequest,
  SolveRequest,
  SweepRequest,
} from "./calls.js";
export type {
  Catalog,
  CatalogContract,
  CatalogField,
  CatalogModel,
  CatalogType,
  ContractCapabilities,
  ModelCapabilities,
} from "./catalog.js";
export { OptionscopeError } from "./error.js";
export type { Frozen } from "./frozen.js";
export type {
  Density,
  Distribution,
  ErrorCode,
  Greeks,
  ImpliedMarket,
  Level,
  MethodVerdict,
  Result,
  Sensitivities,
  Solutions,
  Strategy,
  WarningCode,
} from "./generated/answers.js";
export type * from "./generated/request.js";
export type * from "./quote-requests.js";
export type { ColumnName } from "./quotes/columns.js";
export { type NamedFile, readQuotes } from "./quotes/files.js";
export type { QuoteChoices } from "./quotes/options.js";
export { type PreparedQuotes, type PreparedWarningCode, prepareQuotes } from "./quotes/prepare.js";
export { type PriceFile, type PriceOptions, readPrices } from "./quotes/prices.js";
export type { FileQuote, FileWarningCode, QuoteFile, ReadOptions } from "./quotes/read.js";
export type { Progress, RunOptions } from "./scheduler.js";

/** An engine whose calls run on the caller's thread. There is nothing to free. */
export async function load(): Promise<Engine> {
  const core = await instantiate({ wasmBinary: unpack(packedCore()) });
  const calls = publicCalls.map((name) => [name, (argument: unknown) => callNow(core, name, argument)]);
  return { ...Object.fromEntries(calls), impliedVolatilities: (request) => impliedVolatilitiesNow(core, request) };
}

/** The engine's calls, run in workers. A simulation is shared among them, and gives the same digits however many. */
export type Pool = {
  [Name in Exclude<keyof Engine, "catalog" | "calibrate">]: (
    request: ArgumentOf<Name>,
    options?: RunOptions<AnswerOf<Name>>,
  ) => Promise<AnswerOf<Name>>;
} & {
  calibrate<Type extends Model["type"] = Model["type"]>(
    request: ArgumentOf<"calibrate"> & OfModel<Type>,
    options?: RunOptions<Calibration<Type>>,
  ): Promise<Calibration<Type>>;
  catalog(): Promise<AnswerOf<"catalog">>;
  /** Ends the workers, and rejects the calls still running. */
  close(): void;
};

/** Workers start as they are needed, up to `workers`: by default one for each processor, and at most 8. */
export function createPool(options: { workers?: number } = {}): Pool {
  const scheduler = new Scheduler(options.workers);
  const calls = publicCalls.map((name) => [
    name,
    (argument: never, runOptions?: RunOptions<unknown>) => scheduler.run(name, argument, runOptions),
  ]);
  return { ...Object.fromEntries(calls), close: () => scheduler.close() };
}
