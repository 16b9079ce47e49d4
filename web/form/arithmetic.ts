// Numbers as people write them, and arithmetic on them. The parser is ours because each library's grammar takes the
// comma for its own, and none has units that depend on the field.

/** Why some text cannot be read. With no message, it is not arithmetic at all. */
export class Unreadable extends Error {}

/** Removes the binary dust of scaling by a power of ten: 5.9 / 100 is 0.059000000000000004. */
export const tidy = (value: number) => Number(value.toPrecision(15));

/** Digits with a decimal point or comma, digit groups, or an exponent. */
export function decimalIn(text: string, whole = false): number {
  const compact = text.replace(/(?<=\d)[ '’_](?=\d{3}(?!\d))/g, "");
  const once = /^([+-]?[1-9]\d{0,2})([.,])(\d{3})$/.exec(compact);
  // A count has no decimals, so its comma groups; any other number's point is decimal, as the page writes it.
  if (once && once[2] === (whole ? "." : ","))
    throw new Unreadable(`Is “${text}” ${once[1]}${once[3]} or ${Number(`${once[1]}.${once[3]}`)}? Type it that way.`);
  let plain = compact.replace(",", ".");
  if (/^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(compact)) plain = compact.replaceAll(",", "");
  else if (/^[+-]?[1-9]\d{0,2}((\.\d{3}){2,}(,\d*)?|\.\d{3},\d*)$/.test(compact)) {
    plain = compact.replaceAll(".", "").replace(",", ".");
  }
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain)) throw new Unreadable();
  if (!Number.isFinite(Number(plain))) throw new Unreadable(`“${text}” is too large.`);
  return Number(plain);
}

export interface Unit {
  /** Sticky. */
  pattern: RegExp;
  convert(count: number): number;
}

export const percentUnits: Unit[] = [
  { pattern: /%/y, convert: (count) => count / 100 },
  { pattern: /bps?\b/iy, convert: (count) => count / 10_000 },
];

/** What a kind of field adds to arithmetic. Any field takes percentages. */
export interface Dialect {
  units?: Unit[];
  /** A comma between digits groups them. */
  isCount?: boolean;
  /** Parts of the text that have been read already, by where they start. */
  known?: Map<number, { end: number; value: number }>;
}

/**
 * How a number came about, which tells a percent field whether 0.05 is 5%: from `bare` numbers by + − × ÷ alone, as a
 * `percentage`, or `derived` by a function, a power or a growth factor. `hundredfold` is a derived number times 100.
 */
export type Origin = "bare" | "percentage" | "derived" | "hundredfold";

export interface Quantity {
  value: number;
  origin: Origin;
  /** Whether any part of it has a unit. */
  hasUnit?: boolean;
  /** For a lone number with one of the field's own units. */
  written?: { count: number; unit: Unit };
}

const functions = new Map([
  ["ln", Math.log],
  ["log10", Math.log10],
  ["exp", Math.exp],
  ["sqrt", Math.sqrt],
]);

/** Far more than anyone types, and far less than overflows the stack. */
const deepestNesting = 100;

function finite(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new Unreadable(Number.isNaN(value) ? "That has no real value." : "That is too large.");
}

function originOfSum(left: Quantity, right: Quantity): Origin {
  const origins = [left.origin, right.origin];
  if (origins.includes("percentage") && origins.includes("bare")) {
    if (left.origin === "bare" && left.value === 1) return "derived";
    // Pocket calculators make 100 + 5% into 105, and 5 + 25bp is surely not 500.25%.
    throw new Unreadable("That adds a percentage to a plain number. Give both a unit, or write it as 100*(1+5%).");
  }
  return (["hundredfold", "percentage", "derived"] as const).find((origin) => origins.includes(origin)) ?? "bare";
}

/** By recursive descent, with the usual precedence: −2^2 is −4, and 2^3^2 is 2^9. */
class Parser {
  readonly #text: string;
  readonly #dialect: Dialect;
  #at = 0;
  #depth = 0;
  /** Whether the text is more than one number. */
  isComputed = false;

  constructor(text: string, dialect: Dialect) {
    this.#text = text;
    this.#dialect = dialect;
  }

  whole(): Quantity {
    const quantity = this.#sum();
    if (this.#take(/$/y) === undefined) throw new Unreadable();
    return quantity;
  }

  #take(pattern: RegExp): string | undefined {
    while (/\s/.test(this.#text[this.#at] ?? "")) this.#at++;
    pattern.lastIndex = this.#at;
    const [match] = pattern.exec(this.#text) ?? [];
    this.#at += match?.length ?? 0;
    return match;
  }

  #operator(pattern: RegExp): string | undefined {
    const operator = this.#take(pattern);
    if (operator) this.isComputed = true;
    return operator;
  }

  #sum(): Quantity {
    let left = this.#product();
    for (let sign = this.#operator(/[+-]/y); sign; sign = this.#operator(/[+-]/y)) {
      const right = this.#product();
      const value = finite(sign === "+" ? left.value + right.value : left.value - right.value);
      left = { value, origin: originOfSum(left, right), hasUnit: left.hasUnit || right.hasUnit };
    }
    return left;
  }

  #product(): Quantity {
    let left = this.#signed();
    for (let sign = this.#operator(/[*×·/÷]/y); sign; sign = this.#operator(/[*×·/÷]/y)) {
      const right = this.#signed();
      const divides = sign === "/" || sign === "÷";
      if (divides && right.value === 0) throw new Unreadable("That divides by zero.");
      // 1/2m is half a month.
      const value = !divides
        ? left.value * right.value
        : right.written && !left.hasUnit
          ? right.written.unit.convert(left.value / right.written.count)
          : left.value / right.value;
      left = {
        value: finite(value),
        origin: this.#originOfProduct(left, right, divides),
        hasUnit: left.hasUnit || right.hasUnit,
      };
    }
    return left;
  }

  #originOfProduct(left: Quantity, right: Quantity, divides: boolean): Origin {
    const has = (origin: Origin) => left.origin === origin || right.origin === origin;
    if (divides && left.origin === "percentage" && right.origin === "percentage") return "derived";
    // Outside a percent field, a percentage of something is an amount.
    if (has("percentage")) return this.#dialect.units === percentUnits ? "percentage" : "bare";
    if (has("hundredfold")) return "hundredfold";
    if (!has("derived")) return "bare";
    const isHundreds = ({ origin, value }: Quantity) => origin === "bare" && value % 100 === 0;
    return !divides && [left, right].some(isHundreds) ? "hundredfold" : "derived";
  }

  #signed(): Quantity {
    if (++this.#depth > deepestNesting) throw new Unreadable(`That is nested more than ${deepestNesting} deep.`);
    const sign = this.#take(/[+-]/y);
    const quantity = sign ? this.#signed() : this.#power();
    this.#depth--;
    if (sign !== "-") return quantity;
    const { value, written } = quantity;
    return { ...quantity, value: -value, written: written && { ...written, count: -written.count } };
  }

  #power(): Quantity {
    const base = this.#operand();
    if (!this.#operator(/\^|\*\*/y)) return base;
    return { value: finite(base.value ** this.#signed().value), origin: "derived" };
  }

  #operand(): Quantity {
    this.#take(/(?:)/y);
    const known = this.#dialect.known?.get(this.#at);
    if (known) {
      this.#at = known.end;
      return { value: known.value, origin: "bare", hasUnit: true };
    }
    const digits = this.#take(/[\d.,](?:[\d.,]|(?<=\d)[ '’_](?=\d{3}(?!\d)))*(?:e[+-]?\d+)?/iy);
    const inner = digits === undefined ? this.#bracketed() : undefined;
    const own = this.#dialect.units ?? [];
    const unit = [...own, ...percentUnits].find(({ pattern }) => this.#take(pattern));
    const count = inner?.value ?? decimalIn(digits ?? "", this.#dialect.isCount && !unit);
    if (!unit) return inner ? { ...inner, written: undefined } : { value: count, origin: "bare" };
    if (inner?.hasUnit && inner.origin !== "derived") throw new Unreadable("That has a unit twice.");
    return {
      value: finite(unit.convert(count)),
      origin: percentUnits.includes(unit) ? "percentage" : "bare",
      hasUnit: true,
      written: !inner && own.includes(unit) && !this.#dialect.isCount ? { count, unit } : undefined,
    };
  }

  /** A sum in brackets, a function of one, a root, or e. */
  #bracketed(): Quantity {
    this.isComputed = true;
    if (this.#take(/√(?=\s*[\d.(])/y)) {
      const digits = this.#take(/[\d.,]+/y);
      return { value: finite(Math.sqrt(digits ? decimalIn(digits) : this.#inBrackets().value)), origin: "derived" };
    }
    const name = this.#take(/[a-z]+(?:10)?/iy)?.toLowerCase();
    if (name === undefined) return this.#inBrackets();
    if (name === "e") return { value: Math.E, origin: "derived" };
    // Textbooks and spreadsheets disagree about its base.
    if (name === "log") throw new Unreadable("Is that ln or log10? Type it that way.");
    const apply = functions.get(name);
    if (!apply) throw new Unreadable();
    const { value } = this.#inBrackets();
    if (name.startsWith("l") && value <= 0) throw new Unreadable("Only a number above zero has a logarithm.");
    return { value: finite(apply(value)), origin: "derived" };
  }

  #inBrackets(): Quantity {
    if (!this.#take(/\(/y)) throw new Unreadable();
    const inner = this.#sum();
    if (this.#take(/\)/y)) return inner;
    throw new Unreadable(this.#take(/$/y) === undefined ? "" : "A bracket is not closed.");
  }
}

/** Throws Unreadable. */
export function evaluate(text: string, dialect: Dialect = {}): Quantity & { isComputed: boolean } {
  const parser = new Parser(text, dialect);
  return { ...parser.whole(), isComputed: parser.isComputed };
}
