import { autocallable, convertible, reverseConvertible, swing } from "../term-sheets/examples.js";
import type { Topic } from "./lesson.js";

const term = (name: string) => `contract.terms.${name}`;
const written = (text: string) => ({ "contract.text": text });
const defaultRate = "model.jumps.0.intensity";
const source = "The terms are made up, and the issuer is taken to be sure to pay";

export const termSheets: Topic = {
  title: "Term sheets",
  lessons: [
    {
      name: "reverse-convertible",
      title: "Reverse convertibles: where a high coupon comes from",
      request: reverseConvertible.request,
      view: "value",
      controls: [term("coupon"), term("strike"), "model.volatility"],
      values: {
        bond: written("every 3m until 1y { pay coupon }\nat 1y { pay 100 }"),
        puts: written("at 1y { pay 100 / strike * max(strike - S, 0) }"),
      },
      text: [
        "A term sheet lists dates, and what happens on each. This one pays a coupon every quarter. After a year it repays 100, unless the share S is below the strike: then you get shares that are worth less.",
        "A bond with the same coupons, sure to repay 100, is worth {bond}. What you may lose is the payoff of some puts, worth {puts}. You own the bond and have written the puts, so the note is worth the difference, {price}. At a price of 100, all that the coupons pay above the interest rate is the puts' premium.",
      ],
      tryThis:
        "Raise the volatility to 40%. Which coupon makes the note worth 100 again? Beside the price, choose to solve for coupon, and type 100 over the price.",
      answer:
        "About 3.7 a quarter. At the old coupon the note falls from {start} to {wild}, and at 3.7 it is worth {mended}. A higher coupon is not a better deal: it is the sign of a riskier share.",
      tried: { wild: { "model.volatility": 0.4 }, mended: { "model.volatility": 0.4, [term("coupon")]: 3.7 } },
      source,
    },
    {
      name: "autocallable",
      title: "Autocallables: a note that ends when things go well",
      request: autocallable.request,
      view: "cash-flows",
      settings: { flows: "ending" },
      controls: [term("callLevel"), term("knockIn"), term("coupon")],
      values: { safe: { [term("knockIn")]: 0 } },
      text: [
        "Twice a year this note looks at the share. At the coupon level or above, it pays a coupon, and any that were missed: the variable owed remembers them. At the call level or above, it also repays 100 and stops.",
        "The chart gives the chance that it ends on each date. It ends early when the share does well, and runs its three years when the share does badly.",
        "If the share is then below the knock-in, you bear the whole fall. Without that risk the note would be worth {safe}. With it, it is worth {price}.",
      ],
      tryThis: "Raise the call level to 120, so that the note is called less often. Is it worth more, or less?",
      answer:
        "More: {later} against {start}. The note lasts longer, as the expected life shows, and its coupons are well above the interest rate. That outweighs the added risk of a loss. With a coupon of 2 it is the other way round: {meanLater} against {mean}.",
      tried: {
        later: { [term("callLevel")]: 120 },
        mean: { [term("coupon")]: 2 },
        meanLater: { [term("coupon")]: 2, [term("callLevel")]: 120 },
      },
      source,
    },
    {
      name: "swing",
      title: "Swing options: a few rights, and many dates",
      request: swing.request,
      view: "cash-flows",
      controls: [term("rights"), term("strike"), "model.volatility"],
      values: { one: { [term("rights")]: 1 }, all: { [term("rights")]: 12 } },
      text: [
        "A buyer of gas may want extra supplies at a fixed price in a few months of the year, without knowing which. In the sheet, “holder may” marks a choice. It is taken when that is worth more than keeping the right for later.",
        "With one right this is a Bermudan call, worth {one}. With twelve there is nothing to save a right for, and it is twelve European calls, worth {all}. With the rights that you have set, it is worth {price}.",
        "The chart shows what each month is expected to pay. With few rights the early months pay little, since a right that is kept may meet a better price.",
      ],
      tryThis: "Double the rights, from 4 to 8. Does the price double?",
      answer:
        "No: it goes from {start} to {doubled}. Only one right can be used in a month, so each new one must make do with worse dates than those before it.",
      tried: { doubled: { [term("rights")]: 8 } },
      source:
        "The terms are made up. Real gas prices also have seasons and revert to a mean, which this model leaves out",
    },
    {
      name: "convertible-bond",
      title: "Convertible bonds: two choosers, and default",
      request: convertible.request,
      view: "value",
      controls: [term("ratio"), term("callPrice"), defaultRate],
      values: { straight: { [term("ratio")]: 0 }, uncalled: { [term("callPrice")]: 1e6 } },
      text: [
        "The holder may swap this bond for shares, and after two years the issuer may buy it back. Each chooses knowing what the other will do. The firm may also default: the share jumps to 0, and the bond pays only its recovery.",
        "With no right to convert, the bond is worth {straight}. With that right, and no call, it is worth {uncalled}. The issuer's call cuts the best outcomes short, and leaves {price}.",
        "The chart shows both natures: nearly flat like a bond where the share is low, and rising with the share where it is high.",
      ],
      tryThis:
        "Raise the jumps a year, which is the rate of default, from 0.02 to 0.06. Which loses more: this bond, or one with a ratio of 0?",
      answer:
        "The plain bond. It falls from {plain} to {riskyPlain}, and the convertible only from {start} to {risky}. A share that may jump to 0 must grow faster while it survives, to be worth today's price, and that makes the right to convert worth more.",
      tried: {
        risky: { [defaultRate]: 0.06 },
        plain: { [term("ratio")]: 0 },
        riskyPlain: { [term("ratio")]: 0, [defaultRate]: 0.06 },
      },
      source: "The terms are made up. Default is Merton's jump to ruin, at a rate that does not depend on the price",
    },
  ],
};
