import type { Request } from "../../wasm/generated/request.js";
import type { Topic } from "./lesson.js";
import { call, plain, put } from "./settings.js";

type Leg = Extract<Request["contract"], { type: "portfolio" }>["legs"][number];

const position = (...legs: [number, Leg["contract"]][]): Request => ({
  ...plain,
  contract: { type: "portfolio", legs: legs.map(([quantity, contract]) => ({ quantity, contract })) },
});

const strikeOf = (leg: number) => `contract.legs.${leg}.contract.strike`;
const profit = { call: "profit" };
const source = "Each option is bought or sold at its Black-Scholes price, and interest on the cost is left out";

export const positions: Topic = {
  title: "Positions",
  lessons: [
    {
      name: "spreads",
      title: "Spreads: a cheaper bet, with a cap",
      request: position([1, call(100, 0.5)], [-1, call(110, 0.5)]),
      view: "profit",
      controls: [strikeOf(0), strikeOf(1), "market.spot"],
      values: { held: profit, alone: { "contract.legs.1.quantity": 0 } },
      text: [
        "You expect the share to rise, but not far. A call alone costs {alone}, and part of that pays for gains that you do not expect. So sell those: write a second call, at a higher strike. The pair is a bull spread, and costs {price}.",
        "Below both strikes neither call pays. Above both, what you owe on one grows as fast as what you get from the other. So the profit at expiry has a floor, {held:worst}, and a cap, {held:best}.",
        "The dashed line is the profit today. Move the date, and watch it bend towards the corners.",
      ],
      tryThis: "Drag the written call's strike from 110 to 120. Does the chance of a profit rise, or fall?",
      answer:
        "It falls, from {narrow:probability} to {wide:probability}. The call that you sell brings in less, so the break-even moves from {narrow:breakEvens.0} to {wide:breakEvens.0}. In return the best profit grows from {narrow:best} to {wide:best}.",
      tried: { narrow: profit, wide: { ...profit, [strikeOf(1)]: 120 } },
      source,
    },
    {
      name: "straddles",
      title: "Straddles: a bet on movement",
      request: position([1, call(100, 0.25)], [1, put(100, 0.25)]),
      view: "profit",
      controls: ["model.volatility", strikeOf(0), strikeOf(1)],
      values: { held: profit },
      text: [
        "Buy a call and a put with the same strike, and you are paid whichever way the share goes. That is a straddle. With the strikes apart it is called a strangle.",
        "You pay for both, {price} in all, and at most one pays you. To profit at expiry, the share must end below {held:breakEvens.0} or above {held:breakEvens.1}. The chance of that is {held:probability}.",
        "A higher volatility hardly improves it: the likely prices spread out, but the cost grows with them. The bet is that the share will move more than the market expects.",
      ],
      tryThis:
        "You buy the straddle just before some news. Next day the share has risen to 102, and volatility has fallen by 5 points. Set the date to 1d and the shift to −5. Have you gained?",
      answer:
        "No: the profit is {calmed:profits.0}. The move alone would have made {moved:profits.0}, but both options lose value as volatility falls. Traders call this the volatility crush. Choose Explain, with a price move of 2%, to see the parts.",
      tried: {
        moved: { ...profit, at: 1 / 365, spots: [102] },
        calmed: { ...profit, at: 1 / 365, spots: [102], volatilityShift: -0.05 },
      },
      source,
    },
    {
      name: "covered-calls",
      title: "Covered calls: selling the upside",
      request: position([1, { type: "asset" }], [-1, call(105, 0.25)]),
      view: "profit",
      controls: [strikeOf(1), "model.volatility"],
      values: { held: profit, premium: { "contract.legs.0.quantity": 0, "contract.legs.1.quantity": 1 } },
      text: [
        "You own a share, and write a call on it for {premium}. If the call is exercised you hand over the share that you have, so the call is said to be covered.",
        "The premium is yours whatever happens, and lowers your break-even to {held:breakEvens.0}. But every gain above the strike now belongs to someone else, so the best profit is {held:best}.",
        "The chance of a profit, {held:probability}, looks good. The worst profit, {held:worst}, shows what it leaves out: you still bear nearly all of any fall.",
      ],
      tryThis: "The line rises, and then is flat. Which single option has a profit of that shape?",
      answer:
        "A written put with the same strike, by put-call parity. Its best profit is {put:best}, and the covered call's is {covered:best}. The gap is the same at every price: it is the interest on the money that the covered call ties up.",
      tried: { covered: profit, put: { ...profit, contract: position([-1, put(105, 0.25)]).contract } },
      source,
    },
    {
      name: "calendars",
      title: "Calendar spreads: selling time",
      request: position([-1, call(100, 0.25)], [1, call(100, 0.5)]),
      view: "profit",
      controls: ["market.spot", "model.volatility"],
      values: { held: profit },
      text: [
        "An option near its strike loses time value fastest just before it expires. So write a call that expires soon, and buy one with the same strike that lasts longer. This calendar spread costs {price}.",
        "At the first expiry the later call is still alive. It has no payoff yet, only the value that the model gives it, which is why the solid line is curved.",
        "The profit is greatest, {held:best}, with the share at the strike: the written call ends worthless, and the other keeps the most time value. Far from the strike the two nearly cancel, and the profit can fall to {held:worst}.",
      ],
      tryThis: "The spread gains if the share stands still. So does it gain if volatility falls? Set the shift to −5.",
      answer:
        "No. The best profit falls from {usual:best} to {calm:best}, since all that is left at the first expiry is the call that you own. A calendar spread wants a quiet share now, and a nervous market later.",
      tried: { usual: profit, calm: { ...profit, volatilityShift: -0.05 } },
      source,
    },
  ],
};
