#pragma once

#include <memory>
#include <string>

#include "optionscope/contracts/capabilities.hpp"
#include "optionscope/schema/named_numbers.hpp"

namespace optionscope {

struct TermSheet {
    std::string text =
        "every 6m until 3y {\n"
        "  if S < knockIn { hit = 1 }\n"
        "  owed = owed + coupon  # missed coupons are remembered\n"
        "  if S >= couponLevel { pay owed; owed = 0 }\n"
        "  if S >= callLevel { pay 100; stop }\n"
        "}\n"
        "at 3y { pay if(hit, min(S, 100), 100) }";
    NamedNumbers terms{};

    /// Not public. It keeps the last reading of the text, since every method asks for the description many times.
    struct Memo;
    static std::shared_ptr<Memo> freshMemo();
    std::shared_ptr<Memo> memo = freshMemo();

    static constexpr Kind kind{"term-sheet", "Term sheet",
                               "Any contract, written as dated statements that pay, remember, test, choose and stop."};
    static constexpr AssetRange assets{1, assetLimit};
    static constexpr ContractCapabilities capabilities{.hasAgenda = true};

    static void fields(auto& self, auto&& field) {
        field(self.text, {.name = "text",
                          .label = "Term sheet",
                          .help = "Blocks of statements, each with the dates on which it runs.",
                          .required = true,
                          .longest = 20'000});
        field(self.terms, {.name = "terms",
                           .label = "Terms",
                           .help = "The numbers that the text names. Each is an input of its own.",
                           .limit = moneyLimit,
                           .longest = 100});
    }

    static TermSheet example() {
        return {.terms = {{"callLevel", 100}, {"coupon", 4}, {"couponLevel", 80}, {"knockIn", 65}}};
    }

    void check(const Checker& checker) const;

    [[nodiscard]] std::shared_ptr<const Agenda> agenda() const;
    [[nodiscard]] Description describe() const;
};

}  // namespace optionscope
