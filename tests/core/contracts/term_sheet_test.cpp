#include "optionscope/contracts/agenda/few_states.hpp"
#include "support.hpp"

namespace {

/// With no volatility and no rates, S is 100 throughout, and the price is the sum of what is paid.
Request written(std::string text, NamedNumbers terms = {{"coupon", 4}, {"life", 2}}) {
    return {.market = {.rate = 0},
            .model = BlackScholes{.volatility = 0},
            .contract = TermSheet{std::move(text), std::move(terms)},
            .method = MonteCarlo{.paths = 2}};
}

std::shared_ptr<const FewStates> statesOf(std::string text) {
    return FewStates::of(*TermSheet{std::move(text)}.agenda(), 100);
}

}  // namespace

TEST_CASE("a term sheet's blocks run on their dates, in the order written") {
    const std::vector<std::pair<const char*, double>> examples{
        {"at 1y { pay t }", 1},
        {"at 9m, 3m { pay t }", 1},
        {"at 73d, 2w { pay 365 * t }", 87},
        {"every 1m until 1y { pay 1 }", 12},
        {"every 1m from 0 until 1y { pay 1 }", 13},
        {"every 0.1 from 0.3 until 1 { pay 1 }", 8},
        {"every 1w until 1y { pay 1 }", 52},
        {"every 6m until life { pay coupon }", 16},
        {"at life m { pay 12 * t }", 2},
        {"at 0 { pay S }", 100},
        {"at 1 { x = 2 }\nat 12m { x = x * 3 }\nat 1y { pay x }", 6},
        {"at 2 { pay x }\nat 1 { x = 7 }", 7},
        {"every 1 until 5 { n = n + 1; pay n; if n == 3 { stop }; pay 10 }", 26},
        {"at 1 { if S < 90 { pay 1 } else if S < 110 { pay 2 }\n else { pay 3 } }", 2},
        {"at 1 { if not S > 100 and (S > 200 or 1) { pay 70% } }", 0.7},
        {"at 1 { x = 0; if x != 0 and 1 / x > 2 or 0 { pay 1 } else { pay -2 } }", -2},
        {"# a comment\r\nat 1\r\n{\r\n  pay 1 + # one more\r\n    max(2,\r\n 3)\r\n}\r\n", 4},
        {"at 1 { average = 3; from = 2; at = 1; pay\u00a0average * from − at }", 5}};
    for (const auto& example : examples) {
        CAPTURE(std::string(example.first));
        CHECK(price(written(example.first)).price == Near{example.second, 1e-11});
    }
}

TEST_CASE("a faulty term sheet gets its line, its column and a likely mend") {
    CHECK(refusalOf(written("at 1 {\n  pay 2 × cupon\n}")) ==
          R"x(invalid at contract.text: Line 2, column 11 ("cupon"): "cupon" is neither a term nor set anywhere; )x"
          R"x(the nearest name is "coupon".)x");
    struct Fault {
        const char* text;
        int column;
        const char* mend;
    };
    const std::vector<Fault> faults{{"", 1, R"(Expected "at" or "every")"},
                                    {"pay S", 1, R"(Expected "at" or "every")"},
                                    {"at 1 { pay S", 6, R"(no "}" to close)"},
                                    {"at 1 { pay S; at 2 { pay S }", 6, R"(no "}" to close)"},
                                    {"at 1 { pay S } }", 16, R"(no "{" before)"},
                                    {"at 1yr { pay S }", 5, "units y, m, w and d"},
                                    {"at lif { pay S }", 4, R"(nearest name is "life")"},
                                    {"at 1, 1 { pay S }", 7, "already has that date"},
                                    {"every 1m { pay S }", 10, R"(Expected "until")"},
                                    {"every 0 until 1 { pay S }", 7, "above 0"},
                                    {"every 2y until 1y { pay S }", 16, "before the block's first date"},
                                    {"at 1 { coupon = 1 }", 8, "is a term, and cannot be set"},
                                    {"at 1 { S = 1 }", 8, "belongs to the language"},
                                    {"at 1 { pya S }", 8, R"(such as "pay")"},
                                    {"at 1 { x += 1 }", 10, "x = x +"},
                                    {"at 1 { if S = 1 { stop } }", 13, R"(write "==")"},
                                    {"at 1 { if S > 1 && 1 { stop } }", 17, R"(Write "and")"},
                                    {"at 1 { if S > 1 pay 1 }", 17, R"(Expected "{")"},
                                    {"at 1 { holder { stop } }", 15, R"(Expected "may")"},
                                    {"at 1 { else { stop } }", 8, R"(follows no "if")"},
                                    {"at 1 { pay 1 stop }", 14, R"(a new line or ";")"},
                                    {"at 1 { pay ln(S) }", 12, "is no function"},
                                    {"at 1 { pay S2 }", 12, "no asset"}};
    for (const Fault& fault : faults) {
        const std::string refusal = refusalOf(written(fault.text));
        CAPTURE(refusal);
        CHECK(refusal.starts_with("invalid at contract.text: Line 1, column " + std::to_string(fault.column) + " ("));
        CHECK(refusal.find(fault.mend) != std::string::npos);
    }
    CHECK(refusalOf(written("at 1 { x = S / y\n y = 1\n pay x }"))
              .starts_with(R"x(invalid at contract.text: Line 3 ("pay x"))x"));
    CHECK(refusalOf(written("at 1 { pay 1 }", {{"a.b", 1}})).starts_with("invalid at contract.terms"));
    CHECK(refusalOf(written("at 1 { pay 1 }", {{"max", 1}})).starts_with("invalid at contract.terms"));
    CHECK(refusalOf(written("at 1 { pay 1 }", {{"big", 1e16}})).starts_with("limit at contract.terms.big"));
}

TEST_CASE("a term sheet's limits are refused as limits") {
    const auto repeated = [](const std::string& text, int count) {
        std::string all;
        for (int i = 0; i < count; ++i) all += text.starts_with('=') ? 'v' + std::to_string(i) + text : text;
        return all;
    };
    for (const std::string& text :
         {"at 1 { pay 1 }" + std::string(20'000, ' '), "at 1 {" + repeated("if 1 {", 100) + repeated("}", 101),
          "at 1 { if 0 {}" + repeated(" else if 0 {}", 100) + '}', "at 1 { pay " + repeated("not ", 200) + "1 }",
          "at 1 {" + repeated("=1;", 101) + '}', std::string("every 1e-300 until 1 { pay 1 }"),
          repeated("every 1d until 20y { pay 1 }\n", 2), std::string("at 1001y { pay 1 }"),
          "every 1d until 20y {" + repeated("x = x + 1;", 20) + '}'}) {
        CAPTURE(text.substr(0, 40));
        CHECK(refusalOf(written(text)).starts_with("limit at contract.text"));
    }
}

TEST_CASE("few-valued variables become layers, and one ranging variable an axis") {
    const auto memory = FewStates::of(*TermSheet::example().agenda(), 100);
    // Before the last date the note is knocked in or not, and owes from none to five coupons.
    CHECK(memory->mostLayers == 12);
    CHECK(!memory->hasAxis);
    CHECK(statesOf("every 1m until 1y { n = n + (S > 90 and S < 110) }\nat 1y { pay n }")->mostLayers == 12);
    // A variable that is set before it is read on each date needs no carrying, and today's price is known.
    CHECK(!statesOf("at 0 { first = S }\nevery 1m until 1y { move = S / first; pay move }")->hasAxis);
    CHECK(statesOf("every 1m until 1y { high = max(high, S) }\nat 1y { pay high }")->hasAxis);
    CHECK(statesOf("every 1m until 1y { high = max(high, S); sum = sum + S }\nat 1y { pay high - sum }") == nullptr);
    // No price blurs the kink of a payment that comes after the last fixing.
    CHECK(statesOf("every 1m until 1y { sum = sum + S }\nat 13m { pay max(sum - 1200, 0) }") == nullptr);
    CHECK(statesOf("every 1m until 1y { high = max(high, S) }\nat 1y { pay max(high - 110, 0) }") == nullptr);
    // Where the target binds, the sum comes to the target whatever it was, so testing it leaves no kink.
    CHECK(statesOf("every 1m until 1y { got = got + min(S, 500 - got); if got >= 499 { pay 1; stop } }")->hasAxis);
    CHECK(statesOf("at 1 { pay S^3 }") == nullptr);
}
