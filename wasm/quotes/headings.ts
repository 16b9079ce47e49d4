// What a column's heading says that it holds.

import { type Right, rightNamed } from "./symbols.js";

const list = (names: string) => names.split(/\s+/);

/** The names that each role goes by, in lower case and without spaces or marks; the surest first. */
const knownNames = {
  strike: list("strike strikes strikeprice strikepr strikepx strkpric exerciseprice k x"),
  expiry:
    list(`expireunix expirationdate expirydate expiredate expirdate expdate exdate expirydt fininstrmactlxprydt xprydt
    optionexpiration expiration expiry expires exp maturitydate maturity expirationtimestamp expirytimestamp
    expirationtime expirytime expirationdatetime expirygroup tenor timetoexpiry timetomaturity timetoexpiration ttm tte
    yte tau t years`),
  days: list("dte daystoexpiry daystoexpiration daystomaturity days"),
  right: list("right optiontype optiontyp optntp contracttype callput putcall cp pc cpflag type side kind"),
  symbol:
    list(`contractsymbol optionsymbol contractname instrumentname contractid contract instrument symbol ticker option
    security`),
  underlying:
    list(`root rootsymbol optionroot underlyingsymbol underlyingticker underlyingassetticker undsymbol actsymbol
    stocksymbol tckrsymb underlyingname underlyingcode underlyingasset underlier secid`),
  bid: list("bid bidprice bestbid bestbidprice topbidprice bidpx pxbid bideod latestquotebp buyprice"),
  ask: list("ask askprice bestask bestaskprice topaskprice askpx pxask askeod offer bestoffer latestquoteap sellprice"),
  price:
    list(`mid midprice midpoint pxmid mark markprice optionprice marketprice premium settle settlepr settleprice sttlmpric
    settlement settlementprice price value`),
  last: list(
    `last lastprice lastsale latest ltp lasttradeprice lasttradedprice tradeprice pxlast close closeprice closingprice
    clspric lastpric`,
  ),
  volatility:
    list(`impliedvolatility impliedvol implvol implvolatility impvol iv markiv midiv ivmid ivmean ivm volatility sigma
    smvvol vol`),
  exercise: list("exercise exercisestyle exercisetype style"),
  settles: list("amsettlement"),
  spot: list(`underlyingprice underlyinglast underlyingvalue underlyinglastprice underlyingclose underlyingspot
    underlyingspotprice underlyingassetprice underlyingassetvalue activeunderlyingprice underlyingmid underlyingpx
    undrlygpric undprice undlprice ulprice spot spotprice spotpx stockprice stockpriceclose stocklast stockclose stkpx
    shareprice indexprice indexlevel indexvalue underlying`),
  quoted: list(`quoteunixtime quotedate quotedatetime quotetime quotetimeinlong quotetimestamp asof asofdate datadate
    effectivedate snapshotdate snapshottime observationdate observedat pricedate pricingdate businessdate biddate
    lastquotelastupdated latestquotet tradedate tradingdate traddt valuationdate timestamp date datetime updated lastupdated
    creationtimestamp`),
  time: list("timeofday"),
  traded:
    list(`lasttradedate lasttradetime lasttradedatetime lasttradetimestamp lasttradesiptimestamp lasttraded lastdate
    latesttradet tradetimestamp tradetimeinlong lasttrade daylastupdated time`),
};

export type Role = keyof typeof knownNames;
export const roles = Object.keys(knownNames) as Role[];

export interface Named {
  role: Role;
  /** Its place among the role's names. */
  rank: number;
  side?: Right;
}

const byName = new Map<string, Named>(
  roles.flatMap((role) => knownNames[role].map((name, rank) => [name, { role, rank }] as const)),
);

/** Chinese terms, simplified and traditional. One that holds another comes before it. */
const chinese = Object.entries({
  type: "[买買][卖賣][权權]|(期[权權]|合[约約])?[类類]型|[认認][购購][认認]沽|看[涨漲]看跌",
  symbol: "(合[约約]|期[权權]|交易)(代[码碼]|[编編][码碼])|^代[码碼]$",
  "underlying price": "[标標]的(最新|收[盘盤]|[现現])?[价價]格?",
  "underlying name": "[标標]的(名[称稱]|代[码碼])?|^契約(代碼)?$",
  call: "(看[涨漲]|[认認][购購]|[买買][权權])(合[约約]|期[权權])?",
  put: "(看跌|[认認]沽|[卖賣][权權])(合[约約]|期[权權])?",
  strike: "(行[权權使]|[执執]行|履[约約])[价價]格?",
  "expiry date": "(契約|期[权權])?(到期|行[权權])日期?",
  days: "剩[余餘](天[数數]|日)",
  bid: "(最後)?(最佳|申)?[买買][一入]?[价價]一?",
  ask: "(最後)?(最佳|申)?[卖賣][一出]?[价價]一?",
  last: "(最新|最後成交|成交|[现現])[价價]",
  close: "今?收[盘盤][价價]?",
  settle: "今?[结結]算[价價]?",
  iv: "[隐隱]含波[动動]率|引伸波幅|[隐隱]波",
  date: "交易日期?|日期",
}).map(([english, terms]) => [new RegExp(terms), ` ${english} `] as const);

/** Any other Chinese word makes it another thing, as "yesterday's" does a close. */
const inEnglish = (heading: string) =>
  /\p{sc=Han}/u.test(heading)
    ? chinese
        .reduce((text, [term, english]) => text.replace(term, english), heading)
        .replace(/\p{sc=Han}+/gu, " other ")
    : heading;

/** A repeated name may have been numbered, as in "Bid.1". */
export const wordsOf = (heading: string) =>
  inEnglish(heading)
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .match(/[a-z]+/g) ?? [];

/** Flattened JSON keeps the names of the objects that held a field, as in "details.strike_price". */
const containers = /^((details|greeks|(last_?)?quote|day|session|options?|contract|data|results?|prices|stats)[./])+/i;

export function named(whole: string): Named | undefined {
  // Cboe's snapshot at 15:45 has the time in its names.
  const heading = whole.replace(/_1545$/, "");
  // A change in percent is not the thing itself.
  if (/^%|\d\d/.test(heading)) return undefined;
  const words = wordsOf(heading);
  const found = byName.get(words.join("")) ?? byName.get(wordsOf(heading.replace(/\(.*\)/, "")).join(""));
  const side = words.map(rightNamed).find(Boolean);
  if (found && (!side || found.role === "right")) return found;
  if (containers.test(heading)) return named(heading.replace(containers, ""));
  const rest = words
    .filter((word) => !rightNamed(word) && !/^(in|years|days|pct|percent|usd|eur)$/.test(word))
    .join("");
  const role = rest === "" && side ? { role: "price" as const, rank: 99 } : byName.get(rest);
  if (role) return { ...role, side };
  // In one case of letters, nothing parts the side from the rest, as in "CBIDPX" or "putask".
  const [, prefix = "", name = ""] = /^(call|put|c|p)((?:bid|ask|mid|last|iv).*)$/.exec(rest) ?? [];
  const joined = byName.get(name);
  return joined && { ...joined, side: rightNamed(prefix) };
}
