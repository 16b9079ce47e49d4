import type { Topic } from "./lesson.js";
import { call, flat, plain, put } from "./settings.js";

const asPut = { "contract.right": "put" };
const asForward = { "contract.type": "forward", "contract.right": undefined };
const asEuropean = { "contract.exercise": "european" };
const highCall = { "contract.right": "call", "market.spot": 130 };

export const firstSteps: Topic = {
  title: "First steps",
  lessons: [
    {
      name: "payoffs",
      title: "Calls, puts and their payoffs",
      request: { ...plain, contract: call(100, 1) },
      view: "value",
      controls: ["contract.right", "contract.strike", "market.spot"],
      values: { now: { "contract.expiry": 0 } },
      text: [
        "A call is the right to buy a share at a fixed price, the strike $K$, on a fixed day, the expiry. A put is the right to sell. You use the right only if it pays, so with the share then at $S$ the payoffs of a call and a put are",
        "$\\max(S - K, 0) \\quad\\text{and}\\quad \\max(K - S, 0)$",
        "The dashed line is that payoff. At today's share price, the spot, it is {now}, which is called the intrinsic value. Yet the option costs {price}. The difference is its time value: the share may still move, and you can walk away if it moves against you.",
      ],
      tryThis: "You buy the call struck at 100, and the share ends at 108. Have you made money?",
      answer:
        "No. The call pays {ended}, but it cost {start}. You break even only when the share passes the strike by that cost, at the point marked on the dashed line.",
      tried: { ended: { "contract.expiry": 0, "market.spot": 108 } },
      source: "Benninga, Steinmetz and Stroughair, section 2",
    },
    {
      name: "put-call-parity",
      title: "Put-call parity",
      request: { ...plain, contract: call(100, 1) },
      view: "value",
      settings: { against: "model.volatility" },
      controls: ["model.volatility", "contract.strike", "market.rate"],
      values: { put: asPut, forward: asForward },
      text: [
        "Buy a call, and sell a put with the same strike and expiry. Above the strike you choose to buy the share, and below it you are made to. Either way you pay $K$ and get the share, which is a forward contract. Equal payoffs must have equal prices, so with no dividends",
        "$C - P = S - Ke^{-rT}$",
        "The last term is the strike, discounted at the interest rate $r$ for $T$ years. Here the call costs {price} and the put {put}. The forward is worth their difference, {forward}.",
      ],
      tryThis: "Double the volatility, to 40%. The call gains. Does the put gain more, or less?",
      answer:
        "Exactly as much. The call goes from {start} to {wild}, and the put from {put} to {wildPut}. Their difference stays {forward}, because a forward's value does not depend on the volatility.",
      tried: {
        wild: { "model.volatility": 0.4 },
        put: asPut,
        wildPut: { ...asPut, "model.volatility": 0.4 },
        forward: asForward,
      },
      source: "Benninga, Steinmetz and Stroughair, section 2",
    },
    {
      name: "replication",
      title: "Copying an option with shares and a loan",
      request: {
        market: { spot: 100, rate: 0.05, compounding: "annual" },
        model: plain.model,
        contract: call(100, 1),
        method: { type: "binomial", steps: 1, tree: "custom", up: 1.2, down: 0.8 },
      },
      view: "workings",
      controls: ["method.up", "method.down", "contract.strike"],
      values: { hedge: { greeks: true } },
      text: [
        "Suppose that the share can only rise by a factor $u$ or fall by a factor $d$, and that the call then pays $C_u$ or $C_d$. Some number of shares has that same gap between its two outcomes:",
        "$\\Delta = \\frac{C_u - C_d}{Su - Sd}$",
        "Here it is {hedge:greeks.delta}. Buy that many, and borrow so much that the repayment leaves you with just $C_d$ after a fall. After a rise it then leaves just $C_u$.",
        "You have copied the call with {price} of your own money, so that is its price. The chance of a rise never came into it.",
      ],
      tryThis: "Someone offers you 13 for the call struck at 100. How do you make a profit with no risk?",
      answer:
        "Sell it, and copy it. Buy half a share for 50, and borrow 38.10 of that, to repay 40. The half share ends at 60 or 40, which leaves the 20 or 0 that you owe on the call. The copy costs {start}, so you keep 1.10 whatever happens. Such a profit is called an arbitrage.",
      source: "Benninga, Steinmetz and Stroughair, section 3",
    },
    {
      name: "delta-and-gamma",
      title: "The Greeks: delta and gamma",
      request: { ...plain, contract: call(100, 0.5), greeks: true },
      view: "value",
      settings: { quantity: "delta" },
      controls: ["market.spot", "contract.expiry", "contract.right"],
      text: [
        "The Greeks say how an option's price $V$ moves when one input does. Delta is the change for a rise of 1 in the share, and gamma is the change in delta:",
        "$\\Delta = \\frac{\\partial V}{\\partial S}, \\quad \\Gamma = \\frac{\\partial \\Delta}{\\partial S}$",
        "This option costs {price}. Its delta is {price:greeks.delta}, so for small moves it behaves like that many shares, and the opposite holding hedges it. Its gamma, {price:greeks.gamma}, is the slope of the chart: how fast that hedge goes out of date.",
      ],
      tryThis: "Type an expiry of 1w. Is the call harder to hedge with the share at 100, or at 110?",
      answer:
        "At 100, where gamma has grown from {start:greeks.gamma} to {near:greeks.gamma}: a small move now decides whether the call pays. At 110 it is all but a share, with a delta of {far:greeks.delta} and a gamma of only {far:greeks.gamma}.",
      tried: { near: { "contract.expiry": 7 / 365 }, far: { "contract.expiry": 7 / 365, "market.spot": 110 } },
      source: "Clewlow and Strickland, section 4.6",
    },
    {
      name: "theta-vega-and-rho",
      title: "The Greeks: theta, vega and rho",
      request: { ...plain, contract: call(100, 1), greeks: true },
      view: "value",
      settings: { against: "contract.expiry" },
      controls: ["contract.expiry", "model.volatility", "market.rate"],
      text: [
        "An option's price, here {price}, moves even while the share stands still. Theta is what one passing day adds to it: {price:greeks.theta}. On the chart, time carries the option to the left.",
        "Volatility is how widely the share's returns scatter over a year. Vega is what one more percentage point of it adds: {price:greeks.vega}. Rho is the same for the interest rate: {price:greeks.rho}.",
      ],
      tryThis: "Type an expiry of 1m. Does the call lose value faster or slower? Does volatility matter more or less?",
      answer:
        "Faster: theta goes from {start:greeks.theta} to {late:greeks.theta} a day, as the curve steepens. Volatility has less time to act, so vega falls from {start:greeks.vega} to {late:greeks.vega}.",
      tried: { late: { "contract.expiry": 1 / 12 } },
      source: "Clewlow and Strickland, section 4.6",
    },
    {
      name: "implied-volatility",
      title: "Implied volatility",
      request: { ...plain, contract: call(105, 0.5) },
      view: "value",
      settings: { against: "model.volatility" },
      controls: ["model.volatility", "contract.strike"],
      text: [
        "Of the inputs to an option's price, only the volatility cannot be looked up. So traders turn the question round: which volatility gives the price that they see in the market? That is the implied volatility.",
        "The price, now {price}, always rises with the volatility, so there is at most one answer. On the chart, go across from a price to the curve, and then down.",
      ],
      tryThis: "The call struck at 105 trades at 7. Type 7 in place of the price. What volatility does it imply?",
      answer:
        "About 28.6%, at which the call is worth {found}. At 20% it was worth only {start}, so the market is paying for wider moves than that.",
      tried: { found: { "model.volatility": 0.286 } },
      source: "Hull, section 24.3, for its use across strikes",
    },
    {
      name: "dividends",
      title: "Dividends",
      request: {
        market: {
          spot: 40,
          rate: 0.09,
          dividends: [
            { time: 2 / 12, amount: 0.5 },
            { time: 5 / 12, amount: 0.5 },
          ],
          dividendModel: "escrowed",
        },
        model: { type: "black-scholes", volatility: 0.3 },
        contract: call(40, 0.5),
      },
      view: "value",
      controls: ["market.dividends", "contract.right"],
      values: { none: { "market.dividends": [] }, drops: { "market.dividendModel": "drop" } },
      text: [
        "A share drops by about its dividend when that is paid, and an option's holder receives none of it. So dividends make a call cheaper and a put dearer. Without them this option is worth {none}.",
        "Textbooks set aside, or escrow, the present value of each dividend $D$ that is due before expiry, and price the option on the rest of the spot:",
        "$S - \\sum D\\,e^{-rt}$",
        "That gives {price}. Another convention lets the whole price move, and drop on each date. The same volatility then acts on a larger amount, and gives {drops}.",
      ],
      tryThis: "Move the second dividend to 7m, after the expiry. Does it still lower the call's price?",
      answer:
        "No. The call rises from {start} to {late}, just as if that dividend were removed: {removed}. Whoever exercises the call will own the share in time to receive it.",
      tried: {
        late: { "market.dividends.1.time": 7 / 12 },
        removed: { "market.dividends": [{ time: 2 / 12, amount: 0.5 }] },
      },
      source: "The example is from Hull's Options, Futures, and Other Derivatives",
    },
    {
      name: "futures",
      title: "Options on futures",
      request: {
        market: { underlying: "future", spot: 60, rate: 0.05 },
        model: { type: "black-scholes", volatility: 0.3 },
        contract: call(60, 0.5),
        greeks: true,
      },
      view: "value",
      settings: { against: "market.rate" },
      controls: ["market.rate", "contract.strike"],
      values: { put: asPut },
      text: [
        "A share ties up money, so in pricing it grows at the interest rate. A futures contract costs nothing to enter, so its price $F$ does not grow at all. The rate then only discounts the payoff, and parity becomes",
        "$C - P = (F - K)\\,e^{-rT}$",
        "Black-Scholes with that change is called Black's model. This call is worth {price}, and the put {put}. They are equal when the strike is the futures price.",
      ],
      tryThis: "Raise the interest rate to 10%. A call on a share would gain. Does this one?",
      answer:
        "No: it falls from {start} to {high}, so its rho is negative. The payoff is the same, and is discounted more. A call on a share at 60 would rise from {share} to {highShare}.",
      tried: {
        high: { "market.rate": 0.1 },
        share: { "market.underlying": "share" },
        highShare: { "market.underlying": "share", "market.rate": 0.1 },
      },
      source: "Black (1976)",
    },
    {
      name: "currencies",
      title: "Options on currencies",
      request: {
        market: { underlying: "currency", spot: 1.1, rate: 0.05, dividendYield: 0.02 },
        model: { type: "black-scholes", volatility: 0.1 },
        contract: call(1.1, 1),
      },
      view: "value",
      settings: { against: "market.dividendYield" },
      controls: ["market.dividendYield", "market.rate", "contract.strike"],
      values: { put: asPut },
      text: [
        "Here the asset is one unit of a foreign currency, and its price $S$ is the exchange rate. It earns the foreign interest rate $r_f$, just as a share may earn a dividend yield. So the rate that can be fixed today for the expiry, the forward rate, is",
        "$F = S\\,e^{(r - r_f)T}$",
        "The right to buy one unit at the strike costs {price} in our money, and the right to sell one costs {put}. The call is the dearer if $F$ is above the strike.",
      ],
      tryThis: "With the strike at the spot, find the foreign rate at which the call and the put cost the same.",
      answer:
        "It is 5%, the same as our own rate. The forward rate is then the spot, and the call is worth {call} and the put {put}. At a higher foreign rate the put is the dearer.",
      tried: { call: { "market.dividendYield": 0.05 }, put: { ...asPut, "market.dividendYield": 0.05 } },
      source: "Garman and Kohlhagen (1983)",
    },
    {
      name: "when-to-exercise",
      title: "When to exercise early",
      request: { ...flat(90, 0.08, 0, 0.2), contract: { ...put(100, 1), exercise: "american" } },
      view: "value",
      controls: ["market.spot", "contract.right", "market.dividendYield"],
      values: { european: asEuropean, now: { "contract.expiry": 0 } },
      text: [
        "A European option can be exercised only at expiry, and an American one at any time. This American option is worth {price}, and the European one {european}. Exercising now would pay {now}.",
        "Exercising a put brings in the strike early, to earn interest, but gives up the chance to change your mind. When the share is low enough, the interest wins. There the curves lie on the payoff, and the holder should exercise.",
      ],
      tryThis: "Choose a call, with the share at 130. Is it ever worth exercising early? Then add a yield of 10%.",
      answer:
        "Not without dividends: the American call is worth {call}, the same as the European {european}. Exercising would pay the strike early, for nothing in return. With the yield, owning the share earns something, and the American call's {paying} beats the European's {payingEuropean}.",
      tried: {
        call: highCall,
        european: { ...highCall, ...asEuropean },
        paying: { ...highCall, "market.dividendYield": 0.1 },
        payingEuropean: { ...highCall, ...asEuropean, "market.dividendYield": 0.1 },
      },
      source: "Benninga, Steinmetz and Stroughair, section 2",
    },
  ],
};
