// Vendors' headings as they publish them, over made-up quotes.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { readQuotes } from "../../dist/index.js";

const pick = (quote, names) => Object.fromEntries(names.map((name) => [name, quote[name]]));

/** The file has this many quotes, and its last is as given. */
function assertRead(content, count, last, { options, ...whole } = {}) {
  const file = readQuotes(content, options);
  assert.equal(file.quotes.length, count);
  assert.deepEqual(pick(file.quotes.at(-1), Object.keys(last)), last);
  assert.deepEqual(pick(file, Object.keys(whole)), whole);
}

const put = { right: "put", strike: 105, expiryDate: "2031-06-20", bid: 6.8, ask: 7 };
const dated = { spot: 100.5, asOf: "2031-01-15" };

describe("vendors", () => {
  test("Nasdaq, whose rows have no year, with or without their links and row numbers", () => {
    const rows = [
      "expirygroup,expiryDate,c_Last,c_Change,c_Bid,c_Ask,c_Volume,c_Openinterest,c_colour,strike,p_Last,p_Change,p_Bid,p_Ask,p_Volume,p_Openinterest,p_colour,drillDownURL",
      '"June 20, 2031",,,,,,,,,,,,,,,,,',
      ",Jun 20,6.1,-0.2,6.00,6.20,--,4,True,100.00,4.2,--,4.10,4.30,--,126,False,/market-activity/stocks/xyz/option-chain/call-put-options/xyz---310620c00100000",
      ",Jun 20,3.7,0.1,3.60,3.80,23,4,True,105.00,--,--,6.80,7.00,--,12,False,/market-activity/stocks/xyz/option-chain/call-put-options/xyz---310620c00105000",
    ];
    assertRead(rows.join("\n"), 4, { ...put, root: "XYZ" }, { skipped: [] });
    const unlinked = rows.map((row) => row.replace(/,[^,]*$/, ""));
    assertRead(unlinked.join("\n"), 4, put, { skipped: [] });
    assertRead(unlinked.map((row, i) => `${i > 0 ? i - 1 : ""},${row}`).join("\n"), 4, put, { skipped: [] });
  });

  test("ORATS, where only an index has a spot apart from its forward", () => {
    const file = (spot) =>
      `ticker,cOpra,pOpra,stkPx,expirDate,yte,strike,cVolu,cOi,pVolu,pOi,cBidPx,cValue,cAskPx,pBidPx,pValue,pAskPx,cBidIv,cMidIv,cAskIv,smoothSmvVol,pBidIv,pMidIv,pAskIv,iRate,divRate,spot_px,trade_date
XYZ,XYZ310620C00105000,XYZ310620P00105000,101.2,6/20/2031,0.427,105,5,10,6,11,3.6,3.7,3.8,6.8,6.9,7.0,0.2,0.21,0.22,0.21,0.2,0.215,0.22,0.04,0,${spot},1/15/2031`;
    assertRead(file("100.5"), 2, { ...put, root: "XYZ", volatility: 0.215 }, dated);
    assertRead(file("100.5").toUpperCase(), 2, put, dated);
    assertRead(file(""), 2, put, { spot: 101.2 });
  });

  test("Polygon, with times in nanoseconds", () => {
    assertRead(
      `break_even_price,day.close,day.last_updated,day.previous_close,details.contract_type,details.exercise_style,details.expiration_date,details.strike_price,details.ticker,greeks.delta,implied_volatility,last_quote.ask,last_quote.ask_size,last_quote.bid,last_quote.last_updated,last_quote.midpoint,last_trade.price,last_trade.sip_timestamp,underlying_asset.price,underlying_asset.ticker
98.1,6.5,1926133200000000000,6.1,put,american,2031-06-20,105,O:XYZ310620P00105000,-0.6,0.21,7,12,6.8,1926273600000000000,6.9,6.7,1926187200000000000,100.5,XYZ`,
      1,
      { ...put, price: 6.9, last: 6.7, lastTradeDate: "2031-01-14", exercise: "american" },
      dated,
    );
  });

  test("Tradier, whose trade date is the last trade's", () => {
    assertRead(
      `symbol,description,exch,type,last,change,volume,close,bid,ask,underlying,strike,trade_date,prevclose,bidsize,bid_date,ask_date,expiration_date,expiration_type,option_type,root_symbol,greeks.bid_iv,greeks.mid_iv,greeks.smv_vol
XYZ310620C00105000,XYZ Jun 20 2031 $105.00 Call,Z,option,,,0,,3.6,3.8,XYZ,105,0,,4,1926273600000,1926273600000,2031-06-20,standard,call,XYZ,0.2,0.21,0.22
XYZ310620P00105000,XYZ Jun 20 2031 $105.00 Put,Z,option,6.7,0.1,3,6.5,6.8,7,XYZ,105,1926187200000,6.6,4,1926273600000,1926273600000,2031-06-20,standard,put,XYZ,0.2,0.21,0.22`,
      2,
      { ...put, last: 6.7, volatility: 0.21, lastTradeDate: "2031-01-14" },
      { asOf: "2031-01-15" },
    );
  });

  const settled = { right: "put", strike: 105, expiryDate: "2031-06-26", price: 6.9, last: 6.5, exercise: "european" };

  test("the NSE's old bhavcopy, with futures among the options", () => {
    assertRead(
      `INSTRUMENT,SYMBOL,EXPIRY_DT,STRIKE_PR,OPTION_TYP,OPEN,HIGH,LOW,CLOSE,SETTLE_PR,CONTRACTS,VAL_INLAKH,OPEN_INT,CHG_IN_OI,TIMESTAMP,
FUTSTK,XYZ,26-Jun-2031,0,XX,101,102,100,101.5,101.5,12,8.2,200,-25,15-JAN-2031,
OPTIDX,MADEUP,26-Jun-2031,9000,CE,1,1,1,312.5,312.5,40,1,500,0,15-JAN-2031,
OPTSTK,XYZ,26-Jun-2031,105,PE,0,0,0,6.5,6.9,0,0,90,0,15-JAN-2031,`,
      2,
      { ...settled, root: "XYZ" },
      { asOf: "2031-01-15" },
    );
  });

  test("the NSE's new bhavcopy, where an expiring option settles at the underlying's price", () => {
    const row = (expiry, strike, right, close, settlement) =>
      `2031-01-15,2031-01-15,FO,NSE,STO,2,,XYZ,,${expiry},${expiry},${strike},${right},XYZ31JUN${strike}${right},0,0,0,${close},0,2.9,100.50,${settlement},300,-15,40,1900.00,12,F1,1500,,,,,`;
    assertRead(
      [
        "TradDt,BizDt,Sgmt,Src,FinInstrmTp,FinInstrmId,ISIN,TckrSymb,SctySrs,XpryDt,FininstrmActlXpryDt,StrkPric,OptnTp,FinInstrmNm,OpnPric,HghPric,LwPric,ClsPric,LastPric,PrvsClsgPric,UndrlygPric,SttlmPric,OpnIntrst,ChngInOpnIntrst,TtlTradgVol,TtlTrfVal,TtlNbOfTxsExctd,SsnId,NewBrdLotQty,Rmks,Rsvd1,Rsvd2,Rsvd3,Rsvd4",
        ...[70, 80, 90].map((strike) => row("2031-01-15", strike, "PE", 0.05, 100.5)),
        row("2031-06-26", 105, "PE", 6.5, 6.9),
      ].join("\n"),
      4,
      { ...settled, root: "XYZ" },
      dated,
    );
  });

  test("Cboe's end-of-day file, from its snapshot at 15:45", () => {
    assertRead(
      `underlying_symbol,quote_date,root,expiration,strike,option_type,close,bid_size_1545,bid_1545,ask_1545,underlying_bid_1545,active_underlying_price_1545,bid_eod,ask_eod
^XYZ,2031-01-15,XYZW,2031-06-20,105,P,6.5,10,6.8,7,100.4,100.5,6.1,7.9`,
      1,
      { ...put, root: "XYZW" },
      dated,
    );
  });

  test("Cboe's older file, whose symbols have a letter for the month and the right", () => {
    assertRead(
      `XYZ (MADE-UP INC),100.5,+0.2,
Jan 15 2031 @ 14:03 ET,Bid,100.4,Ask,100.6,Size,2x1,Vol,4688,
Calls,Last Sale,Net,Bid,Ask,Vol,Open Int,Puts,Last Sale,Net,Bid,Ask,Vol,Open Int,
31 Jun 105.00 (XYZ3120F105-E),0.0,0.0,3.6,3.8,0,0,31 Jun 105.00 (XYZ3120R105-E),6.7,+0.1,6.8,7,3,12,`,
      2,
      { ...put, root: "XYZ" },
      dated,
    );
    assert.throws(() => readQuotes("symbol,bid,ask\nSR3105C6000,80,82"), { field: "columns" });
  });

  test("the NSE's chain as flattened JSON", () => {
    assertRead(
      `strikePrice,expiryDate,CE.underlying,CE.pChange,CE.bidprice,CE.askPrice,PE.underlying,PE.bidQty,PE.bidprice,PE.askPrice,PE.underlyingValue
105,20-Jun-2031,XYZ,2.5,3.6,3.8,XYZ,50,6.8,7,100.5`,
      2,
      { ...put, root: "XYZ", spot: 100.5 },
    );
  });

  test("PE beside an American symbol is only a put", () => {
    assertRead("symbol,right,bid,ask\nXYZ310620P00105000,PE,6.8,7", 1, { ...put, exercise: undefined });
  });

  test("OptionMetrics' strikes are in thousandths, unless someone has divided them", () => {
    const file = (strike) =>
      `secid,date,exdate,last_date,cp_flag,strike_price,best_bid,best_offer,am_settlement\n100001,20310115,20310620,20310110,P,${strike},6.8,7,1`;
    const quote = { ...put, root: "100001", settles: "morning", lastTradeDate: "2031-01-10" };
    assertRead(file(105000), 1, quote, { warningCodes: ["guessed-strike-unit"] });
    assertRead(file(105), 1, quote, { warningCodes: [] });
  });

  test("a ticker that looks like a right", () => {
    assertRead("Symbol,Strike,Expiry,Bid,Ask\nC,100,2031-06-20,4.1,4.3\nC,105,2031-06-20,6.8,7", 2, {
      ...put,
      root: "C",
    });
  });

  test("symbols that are spelled out", () => {
    for (const symbol of [
      "XYZ US 06/20/31 P105 Equity",
      "XYZ 6/20/31 P105 Index",
      "XYZ 06/20/2031 105.00 P",
      "XYZ Jun 20 2031 $105.00 Put",
      "XYZ 20JUN31 105 P",
      "XYZ|20310620|105.00P",
    ])
      assertRead(`Ticker,Bid,Ask\n${symbol},6.8,7`, 1, { ...put, root: "XYZ" });
  });
});

describe("Chinese", () => {
  test("calls and puts side by side, where a volume is not a price", () => {
    assertRead(
      `看涨合约-买量,看涨合约-买价,看涨合约-卖价,行权价,看跌合约-买量,看跌合约-买价,看跌合约-卖价,看跌合约-昨收盘价,到期日
5,3.6,3.8,105,9,6.8,7,5.5,2031年6月20日`,
      2,
      { ...put, last: undefined },
    );
  });

  test("the right in an option's name, and a code that is not an underlying", () => {
    assertRead(
      "代码,名称,最新价,行权价,剩余日\n10000001,某ETF购6月2800,0.21,2.8,73\n10000002,某ETF沽6月2800,0.08,2.8,73",
      2,
      { right: "put", strike: 2.8, expiry: 0.2, price: 0.08, root: undefined },
    );
  });

  test("in GBK and in Big5", () => {
    const encoded = (hex) => Buffer.concat([Buffer.from(hex, "hex"), Buffer.from("\n105,6.8,7")]);
    const options = { right: "put", expiryDate: "2031-06-20" };
    // 行权价,买价,卖价 and 履約價,買價,賣價
    assertRead(encoded("d0d0c8a8bcdb2cc2f2bcdb2cc2f4bcdb"), 1, put, { options });
    assertRead(encoded("bc69acf9bbf92cb652bbf92cbde6bbf9"), 1, put, { options });
  });
});

describe("a header that is one short", () => {
  const rows = ["3,6,6.2,100,4.1,4.3,410", "4,3.6,3.8,105,6.8,7,310"];
  const options = { expiryDate: "2031-06-20" };

  test("of a blank first column, even once a spreadsheet has padded it", () => {
    for (const padding of ["", ","])
      assertRead([`OI,Bid,Ask,Strike,Bid,Ask,OI${padding}`, ...rows.map((row) => `,${row}`)].join("\n"), 4, put, {
        options,
      });
  });

  test("of a column of text", () => {
    assertRead("Type,Strike,Bid,Ask\nput,NYSE,100,4.1,4.3\nput,NYSE,105,6.8,7", 2, put, { options });
  });
});

describe("the date of the quotes", () => {
  const chain = "Type,Strike,Expiry,Bid,Ask\nput,105,2031-06-20,6.8,7";
  const asOfNamed = (fileName) => readQuotes(chain, { fileName }).asOf;

  test("is a name's only reading before the expiry", () => {
    assert.equal(asOfNamed("xyz-01-09-2031.csv"), "2031-01-09");
    assert.equal(asOfNamed("xyz-09-01-2031.csv"), "2031-01-09");
    assert.equal(asOfNamed("xyz-01-02-2031.csv"), undefined);
  });

  test("is asked for where two days would run together", () => {
    const file = (second) =>
      `Date,Type,Strike,Expiry,Bid,Ask\n01/02/2031,put,105,2031-06-20,6,6.2\n${second},put,105,2031-06-20,6.8,7`;
    assert.throws(() => readQuotes(file("01/03/2031")), { field: "dateOrder" });
    assert.equal(readQuotes(file("01/09/2031")).asOf, "2031-01-09");
  });

  test("is not the last day of trading", () => {
    assert.equal(readQuotes(chain.replace("Ask", "Ask,Last Trade Date").concat(",2031-06-19")).asOf, undefined);
  });

  test("is the effective date, whatever the last trades say", () => {
    const file = chain.replace("Ask", "Ask,Last Trade Date,Effective Date").concat(",01-16-2031,01-15-2031");
    assertRead(file, 1, { lastTradeDate: "2031-01-16" }, { asOf: "2031-01-15" });
  });
});

test("what is too long or too wide to read is said, and a number is never cut short", () => {
  const header = "Type,Strike,Expiry,Bid,Ask";
  const row = "put,105,2031-06-20,6.8,7";
  assertRead(`${header}${",".repeat(500)}Spot\n${row}${",".repeat(500)}100`, 1, put, { warningCodes: ["cells-cut"] });
  const file = readQuotes(
    `${header}\nput,100,2031-06-20,4.${"0".repeat(300)}e9,5\n${row.replace("6.8", `${" ".repeat(400)}6.8`)}`,
  );
  assert.deepEqual([file.quotes, file.warningCodes, file.skipped.map(({ line }) => line)], [[put], ["cells-cut"], [2]]);
});
