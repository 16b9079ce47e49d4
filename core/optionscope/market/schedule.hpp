#pragma once

#include <initializer_list>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "optionscope/schema/validation.hpp"

namespace optionscope {

inline constexpr int dateLimit = 100'000;

/// When a contract looks at the price: continuously (the default), on n evenly spaced dates that end at expiry, or at
/// listed times in years.
class Schedule {
public:
    Schedule() = default;
    Schedule(int count) : dates_(count) {}
    Schedule(std::vector<double> times) : dates_(std::move(times)) {}
    Schedule(std::initializer_list<double> times) : dates_(std::vector(times)) {}

    [[nodiscard]] bool continuous() const { return std::holds_alternative<std::monostate>(dates_); }
    /// Each of these is null unless the schedule was given in that form.
    [[nodiscard]] const int* count() const { return std::get_if<int>(&dates_); }
    [[nodiscard]] const std::vector<double>* list() const { return std::get_if<std::vector<double>>(&dates_); }

    [[nodiscard]] bool includesToday() const {
        return continuous() || (list() != nullptr && !list()->empty() && list()->front() == 0);
    }

    /// The dates in increasing order. A continuous schedule has none.
    [[nodiscard]] std::vector<double> times(double expiry) const;

    /// The same pattern of dates over a life that is `factor` times as long.
    [[nodiscard]] Schedule stretched(double factor) const;

    /// Refuses a listed time after expiry, and a list with no time unless `mayBeEmpty`.
    void checkAgainst(double expiry, const Checker& checker, bool mayBeEmpty = false) const;

private:
    std::variant<std::monostate, int, std::vector<double>> dates_;
};

void checkValue(const Schedule& schedule, const Field& field, const Checker& checker);

/// Times closer than this share of the expiry are one date: 0.1 * 3 is not exactly 0.3.
inline constexpr double sameDateTolerance = 1e-12;

}  // namespace optionscope
