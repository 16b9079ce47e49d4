// The gallery's term sheets. A note's terms price it near 100, and a swap's near 0.

import type { Request } from "../../wasm/generated/request.js";
import { flat, hull } from "../lessons/settings.js";

export interface Example {
  name: string;
  label: string;
  sentence: string;
  request: Request;
}

/** Lines are short, so that they fit the form's column. */
const sheet = (terms: Record<string, number>, text: string) =>
  ({ type: "term-sheet", text: text.trim(), terms }) as const;

const share = flat(100, 0.04, 0.02, 0.25);

export const autocallable: Example = {
  name: "autocallable",
  label: "Autocallable with memory",
  sentence: "Repays early once the share is high enough, makes up missed coupons, and bears a deep fall in full.",
  request: {
    ...share,
    contract: sheet(
      { coupon: 5.5, couponLevel: 80, callLevel: 100, knockIn: 65 },
      `
every 6m until 3y {
  # A coupon that is missed stays owed.
  owed = owed + coupon
  if S >= couponLevel { pay owed; owed = 0 }
  if S >= callLevel { pay 100; stop }
}
# After a deep fall, a share in place of 100.
at 3y { pay if(S < knockIn, S, 100) }`,
    ),
  },
};

const worstOf: Example = {
  name: "worst-of-autocallable",
  label: "Worst-of autocallable",
  sentence: "An autocallable on whichever of three shares has done worst, which pays more for the added risk.",
  request: {
    ...flat([100, 100, 100], 0.04, [0.02, 0.02, 0.02], [0.2, 0.25, 0.3], 0.6),
    contract: sheet(
      { coupon: 7.6, couponLevel: 70, callLevel: 100, knockIn: 60 },
      `
every 6m until 3y {
  # All three shares start at 100.
  worst = min(S1, S2, S3)
  if worst >= couponLevel { pay coupon }
  if worst >= callLevel { pay 100; stop }
}
at 3y { pay if(worst < knockIn, worst, 100) }`,
    ),
  },
};

export const reverseConvertible: Example = {
  name: "reverse-convertible",
  label: "Reverse convertible",
  sentence: "Pays a high coupon, because it repays in shares if they end below the strike.",
  request: {
    ...share,
    contract: sheet(
      { coupon: 2.3, strike: 90 },
      `
every 3m until 1y { pay coupon }
# 100, or the shares that 100 buys at the strike.
at 1y { pay min(100, 100 / strike * S) }`,
    ),
  },
};

const protectedNote: Example = {
  name: "capital-protected-note",
  label: "Capital-protected note",
  sentence: "Repays 100 whatever the share does, and gives a part of any rise in place of interest.",
  request: {
    ...share,
    contract: sheet(
      { participation: 0.77, strike: 100 },
      `
at 5y {
  pay 100  # a bond with no coupons
  pay participation * max(S - strike, 0)  # calls
}`,
    ),
  },
};

const cliquet: Example = {
  name: "cliquet",
  label: "Cliquet",
  sentence: "Repays 100 and the sum of each quarter's return, held between a floor and a cap, if that sum is a gain.",
  request: {
    ...share,
    contract: sheet(
      { cap: 0.054, floor: -0.03 },
      `
at 0 { last = S }
every 3m until 2y {
  # The quarter's return, within its limits.
  total = total + min(max(S / last - 1, floor), cap)
  last = S
}
at 2y { pay 100 * (1 + max(total, 0)) }`,
    ),
  },
};

const rangeAccrual: Example = {
  name: "range-accrual",
  label: "Range accrual",
  sentence: "Earns its coupon only for the weeks that end with the price inside a range.",
  request: {
    ...share,
    contract: sheet(
      { coupon: 1.55, lower: 85, upper: 115 },
      `
every 1w until 52w {
  if S >= lower and S <= upper { weeks = weeks + 1 }
}
# Each quarter pays for its weeks in the range.
every 13w until 52w {
  pay coupon * weeks / 13
  weeks = 0
}
at 52w { pay 100 }`,
    ),
  },
};

const callableNote: Example = {
  name: "callable-note",
  label: "Callable note",
  sentence:
    "A reverse convertible that its issuer may repay early, and will when the coupons are no longer worth paying.",
  request: {
    ...share,
    contract: sheet(
      { coupon: 1.9, strike: 80, callPrice: 100 },
      `
every 3m until 2y { pay coupon }
# The issuer chooses after that day's coupon.
every 3m from 6m until 21m {
  issuer may { pay callPrice; stop }
}
at 2y { pay min(100, 100 / strike * S) }`,
    ),
  },
};

export const convertible: Example = {
  name: "convertible-bond",
  label: "Convertible bond",
  sentence: "A bond that its holder may swap for shares and its issuer may call, from a firm that may default.",
  request: {
    market: share.market,
    model: { type: "merton", volatility: 0.25, jumps: [{ intensity: 0.02, meanJump: -1, jumpVolatility: 0 }] },
    contract: sheet(
      { coupon: 1.1, ratio: 0.8, callPrice: 110, recovery: 40 },
      `
every 6m until 5y {
  # Default is the model's jump to a price of 0.
  if S <= 0 { pay recovery; stop }
  pay coupon
}
every 6m until 54m {
  holder may { pay ratio * S; stop }
}
# When it is called, the holder can still convert.
every 6m from 2y until 54m {
  issuer may { pay max(callPrice, ratio * S); stop }
}
at 5y { pay max(100, ratio * S) }`,
    ),
  },
};

const varianceSwap: Example = {
  name: "variance-swap",
  label: "Variance swap",
  sentence: "Pays the variance of a year's weekly returns, less a level that is agreed today.",
  request: {
    ...share,
    contract: sheet(
      { strike: 25 },
      `
at 0 { last = S }
every 1w until 52w {
  squares = squares + log(S / last)^2
  last = S
}
at 52w {
  # The strike is a volatility, in percent. Near
  # it, each point of volatility pays about 1.
  variance = 100^2 * squares / t
  pay (variance - strike^2) / (2 * strike)
}`,
    ),
  },
};

const accumulator: Example = {
  name: "accumulator",
  label: "Accumulator",
  sentence: "Buys a share each week below today's price, but more of them after a fall, and ends after a rise.",
  request: {
    ...share,
    contract: sheet(
      { strike: 90.3, knockOut: 105, gearing: 2 },
      `
every 1w until 26w {
  if S >= knockOut { stop }
  # More must be bought when buying loses money.
  shares = if(S < strike, gearing, 1)
  pay shares * (S - strike)
}`,
    ),
  },
};

const targetRedemption: Example = {
  name: "target-redemption-forward",
  label: "Target redemption forward",
  sentence:
    "Buys a currency each month at a better rate than the forward, until the gains reach a target; losses have no such end.",
  request: {
    market: { underlying: "currency", spot: 1.1, rate: 0.04, dividendYield: 0.03 },
    model: { type: "black-scholes", volatility: 0.08 },
    contract: sheet(
      { strike: 1.0555, target: 0.15, gearing: 2 },
      `
# On 100 units of the currency a month.
every 1m until 1y {
  if S < strike {
    pay gearing * 100 * (S - strike)
  } else if gained + S - strike < target {
    pay 100 * (S - strike)
    gained = gained + S - strike
  } else {
    # The last gain is cut to meet the target.
    pay 100 * (target - gained)
    stop
  }
}`,
    ),
  },
};

export const swing: Example = {
  name: "swing",
  label: "Swing option",
  sentence: "The right to buy at the strike in a few of twelve months, which the holder picks as they come.",
  request: {
    ...flat(100, 0.04, 0.08, 0.4),
    contract: sheet(
      { rights: 4, strike: 100 },
      `
every 1m until 1y {
  # One right at most can be used in a month.
  if used + 1 <= rights {
    holder may { pay S - strike; used = used + 1 }
  }
}`,
    ),
  },
};

const employeeOption: Example = {
  name: "employee-option",
  label: "Employee option with vesting",
  sentence:
    "A call that is lost by leaving before it vests, and is then exercised on leaving or at a multiple of its strike.",
  request: {
    ...share,
    contract: sheet(
      { strike: 100, vesting: 3, multiple: 2, exitRate: 0.05 },
      `
every 3m until 10y {
  # The fractions of staff who are still here, and
  # who left in this quarter.
  here = exp(-exitRate * t)
  left = here * (exp(exitRate / 4) - 1)
  gain = max(S - strike, 0)
  if t > vesting { pay left * gain }
  if t >= vesting and S >= multiple * strike {
    pay here * gain
    stop
  }
}
at 10y { pay here * gain }`,
    ),
  },
};

const parisian: Example = {
  name: "parisian",
  label: "Parisian on daily closes",
  sentence: "A call that is knocked out only if the price closes above the barrier on several days in a row.",
  request: {
    ...share,
    contract: sheet(
      { strike: 100, barrier: 115, days: 5 },
      `
# Every day of the calendar has a close.
every 1d until 91d {
  run = if(S > barrier, run + 1, 0)
  if run >= days { stop }
}
at 91d { pay max(S - strike, 0) }`,
    ),
  },
};

const movingAverage: Example = {
  name: "moving-average",
  label: "Moving average",
  sentence:
    "A call on the average of the last three month-ends, to be exercised in any month (after Hull's Problem 24.13).",
  request: {
    ...hull,
    contract: sheet(
      { strike: 50 },
      `
# Each price moves back a place, and one is dropped.
every 1m until 2y { c = b; b = a; a = S }
every 1m from 3m until 2y {
  holder may { pay (a + b + c) / 3 - strike; stop }
}`,
    ),
    // Auto would use all its work on a tolerance that a fitted rule cannot promise.
    method: { type: "least-squares", paths: 32_768, sampling: "sobol" },
  },
};

const averageStrike: Example = {
  name: "american-average-strike",
  label: "American average-strike put",
  sentence:
    "The right to sell at the average price so far, twice a month (after Benninga, Steinmetz and Stroughair's equation 17).",
  request: {
    ...hull,
    contract: sheet(
      {},
      `
# Today's price counts in the average.
every 0.5m from 0 until 5m {
  total = total + S
  count = count + 1
  holder may { pay total / count - S; stop }
}`,
    ),
  },
};

export const exampleGroups: Record<string, Example[]> = {
  Notes: [autocallable, worstOf, reverseConvertible, protectedNote, cliquet, rangeAccrual, callableNote, convertible],
  "Swaps and forwards": [varianceSwap, accumulator, targetRedemption],
  Options: [swing, employeeOption, parisian, movingAverage, averageStrike],
};

export const examples = Object.values(exampleGroups).flat();
