// The shape of catalog(), as core/optionscope/json/catalog.cpp writes it.

/** A fraction is a rate or volatility per year, which people write in percent. */
export type Unit = "none" | "money" | "years" | "fraction";

export interface Choice {
  name: string;
  label: string;
  help: string;
}

export interface CatalogField {
  name: string;
  label: string;
  help: string;
  kind:
    | "number"
    | "integer"
    | "boolean"
    | "choice"
    | "schedule"
    | "text"
    | "correlation"
    | "rows"
    | "named-numbers"
    | "record"
    | "contract";
  /** The value is a list of that kind. */
  list?: boolean;
  /** Of a record. */
  fields?: CatalogField[];
  /** Of a record that is a contract of one fixed type. */
  type?: string;
  unit: Unit;
  required: boolean;
  /** Outside `min`, `above` and `max` a value is invalid; a size beyond `limit` is too large. */
  range: { min?: number; above?: number; max?: number; limit?: number };
  /** What holds if the field is left out. Absent if it is required, or if `help` gives a rule instead. */
  default?: unknown;
  /** A value to start from, where there is no default to serve. */
  example?: unknown;
  /** The span of a slider; for money, in multiples of the spot. */
  usual?: [number, number];
  choices?: Choice[];
  /** Also takes `{until, values}`, to vary with time. */
  curve?: boolean;
  /** What one entry of a list of records is called. */
  item?: string;
  /** A correlation matrix may have a second row for each asset, for its variance. */
  withVariances?: boolean;
  /** The field matters only under a model whose variance diffuses. */
  randomVariance?: boolean;
  /** Takes one number for all assets, or a list. */
  perAsset?: boolean;
  /** The field matters only while this sibling has this value, written as text. */
  when?: { field: string; is: string };
  /** The field matters except while this sibling holds this choice. */
  unless?: { field: string; is: string };
  /** For a field of the market, its label for each `underlying` that calls it something else. */
  labels?: Record<string, string>;
  /** The field matters only with more than one asset. */
  severalAssets?: boolean;
}

export interface CatalogType {
  type: string;
  label: string;
  help: string;
  fields: CatalogField[];
  /** For a contract or model: the fewest and the most assets that it takes. */
  assets?: [number, number];
  /** For a model: a sentence that says what vega moves. */
  vegaHelp?: string;
  /** For a model: quotes of vanilla options are enough to fit it. */
  fits?: boolean;
}

export interface ModelCapabilities {
  /** Log returns over separate times are independent, and do not depend on the price. */
  hasIndependentReturns: boolean;
  /** Cash dividends aside, the price at any time is lognormal. */
  isLognormal: boolean;
  hasCharacteristicFunction: boolean;
  /** What the volatility depends on, if the price's own Brownian motion is the only noise. */
  localVolatility: "none" | "time" | "price" | "surface";
  /** Whether Poisson jumps are given by the list `jumps`, or by the number a year `intensity`. */
  jumps: "none" | "list" | "intensity";
  /** What a path carries beside the price. */
  state: "none" | "variance" | "short-rate";
  /** How the noise in a diffusing variance grows with the variance. */
  varianceDiffusion: "none" | "square-root" | "lognormal" | "other";
  /** The discounted price may be a strict local martingale. */
  mayFallShort: boolean;
  /** The price may diffuse to zero and stay there. */
  mayBeAbsorbed: boolean;
  /** Its fields are observations, and not parameters. */
  isEmpirical: boolean;
  /** A fit varies today's volatility in place of this field. */
  scaleField?: string;
  /** The quotes of one expiry cannot tell this field. */
  termStructureField?: string;
}

export interface ContractCapabilities {
  /** Whether early exercise is never allowed, follows `exercise` and `exerciseDates`, or has the contract's own terms. */
  exercise: "none" | "style" | "own";
  /** Its dates and choices are written as statements, and it has no `expiry`. */
  hasAgenda?: boolean;
  /** It watches a barrier. This and the next are absent if that depends on a text, such as a typed payoff. */
  hasBarriers?: boolean;
  /** It follows the highest or the lowest price. */
  tracksExtreme?: boolean;
}

export interface CatalogModel extends CatalogType {
  capabilities: ModelCapabilities;
}

export interface CatalogContract extends CatalogType {
  /** A portfolio has none of its own. */
  capabilities?: ContractCapabilities;
}

export interface Catalog {
  market: CatalogField[];
  contracts: CatalogContract[];
  /** What only a portfolio's leg may be. */
  legContracts: CatalogContract[];
  models: CatalogModel[];
  methods: CatalogType[];
}
