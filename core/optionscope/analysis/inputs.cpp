#include "optionscope/analysis/inputs.hpp"

#include <algorithm>
#include <functional>
#include <type_traits>
#include <utility>

#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

template <class T>
concept RecordList = Sequence<T> && Record<typename T::value_type>;

template <class T>
concept OptionalValue = std::is_same_v<T, std::optional<typename T::value_type>>;

template <class T>
concept VariantValue = requires {
    std::variant_size<T>::value;
};

/// Shows each input to a visitor, which returns the value that it should now have.
class InputWalk {
public:
    InputWalk(Request& request, std::function<double(const Input&)> visit)
        : assetCount_(request.market.assetCount()), underlying_(request.market.underlying), visit_(std::move(visit)) {
        walk(request.market, "market", {});
        underlying_ = AssetClass::share;
        walk(request.model, "model", {});
        walk(request.contract, "contract", {});
    }

private:
    template <class T>
    void walk(T& value, const std::string& path, const Field& field) {
        if constexpr (std::is_same_v<T, double>) {
            value = visit_({path, prefix_ + std::string(labelFor(underlying_, field)) + suffix_, field, value, asset_});
        } else if constexpr (std::is_same_v<T, Curve>) {
            walkCurve(value, path, field);
        } else if constexpr (std::is_same_v<T, PerAsset> || std::is_same_v<T, CurvePerAsset>) {
            for (asset_ = 0; asset_ < assetCount_; ++asset_) {
                suffix_ = assetCount_ > 1 ? ' ' + std::to_string(asset_ + 1) : "";
                auto own = value[asset_];
                walk(own, assetCount_ > 1 ? childPath(path, std::to_string(asset_)) : path, field);
                value.set(asset_, assetCount_, own);
            }
            suffix_.clear();
            asset_ = 0;
        } else if constexpr (std::is_same_v<T, Correlation>) {
            const auto* everyPair = std::get_if<double>(&value.asGiven());
            if (everyPair != nullptr && assetCount_ > 1)
                value = visit_({path, std::string(field.label), field, *everyPair});
        } else if constexpr (std::is_same_v<T, NamedNumbers>) {
            for (auto& [name, number] : value) {
                // Nothing is known of such a number but its present size.
                Field own = field;
                own.usual = number == 0 ? Range{-1, 1} : Range{std::min(2 * number, 0.0), std::max(2 * number, 0.0)};
                number = visit_({childPath(path, name), prefix_ + name, own, number});
            }
        } else if constexpr (RecordList<T>) {
            for (std::size_t item = 0; item < value.size(); ++item) {
                prefix_ = std::string(field.item) + ' ' + std::to_string(item + 1) + ": ";
                walk(value[item], childPath(path, std::to_string(item)), field);
            }
            prefix_.clear();
        } else if constexpr (Record<T>) {
            walkFields(value, path, field);
        } else if constexpr (OptionalValue<T>) {
            if (value) walk(*value, path, field);
        } else if constexpr (VariantValue<T>) {
            std::visit([&](auto& held) { walk(held, path, field); }, value);
        }
    }

    void walkCurve(Curve& curve, const std::string& path, const Field& field) {
        std::vector<double> values = curve.isStepwise() ? curve.values() : std::vector{curve.today()};
        const std::string outerSuffix = suffix_;
        for (std::size_t piece = 0; piece < values.size(); ++piece) {
            if (curve.isStepwise()) suffix_ = outerSuffix + ", period " + std::to_string(piece + 1);
            walk(values[piece], curve.isStepwise() ? path + ".values." + std::to_string(piece) : path, field);
        }
        suffix_ = outerSuffix;
        curve = curve.isStepwise() ? Curve::stepwise(curve.until(), std::move(values)) : Curve(values.front());
    }

    template <Record T>
    void walkFields(T& record, const std::string& path, const Field& field) {
        const std::string outerPrefix = prefix_;
        if (field.name == "underlying") prefix_ += "Underlying: ";
        [[maybe_unused]] double stretch = 1;
        forEachField(record, [&]<class Member>(Member& member, const Field& declared) {
            if constexpr (std::is_same_v<Member, Schedule>) {
                member = member.stretched(stretch);  // a schedule is declared after its expiry
            } else if constexpr (std::is_same_v<Member, double>) {
                // So is any other date within its life.
                if (declared.unit == Unit::years) member *= stretch;
                const double before = member;
                if (matters(record, declared)) walk(member, childPath(path, declared.name), declared);
                if (declared.name == "expiry" && before > 0) stretch = member / before;
            } else if (declared.movesPrice && matters(record, declared)) {
                walk(member, childPath(path, declared.name), declared);
            }
        });
        prefix_ = outerPrefix;
    }

    std::string prefix_;  ///< of labels
    std::string suffix_;
    std::size_t asset_ = 0;
    std::size_t assetCount_;
    AssetClass underlying_;  ///< for the labels of the market's fields
    std::function<double(const Input&)> visit_;
};

}  // namespace

std::vector<Input> inputsOf(const Request& request) {
    std::vector<Input> inputs;
    Request copy = request;
    const InputWalk walk(copy, [&](const Input& input) { return inputs.emplace_back(input).value; });
    return inputs;
}

Input inputAt(const Request& request, std::string_view path) {
    const std::vector<Input> inputs = inputsOf(request);
    std::vector<std::string_view> paths;
    for (const Input& input : inputs) {
        if (input.path == path) return input;
        paths.push_back(input.path);
    }
    throw Error(ErrorCode::invalid, "input",
                "Input " + quote(path) + " is not a number in this request. Did you mean " +
                    quote(nearestName(path, paths)) + '?');
}

Request withInput(Request request, std::string_view path, double value) {
    const InputWalk walk(request, [&](const Input& input) { return input.path == path ? value : input.value; });
    return request;
}

Request withModelValues(Request request, std::span<const double> values) {
    auto next = values.begin();
    const InputWalk walk(request,
                         [&](const Input& input) { return input.path.starts_with("model.") ? *next++ : input.value; });
    return request;
}

double nearestExpiry(const Request& request) {
    double nearest = unbounded;
    for (const Input& input : inputsOf(request)) {
        if (input.field.name == "expiry") nearest = std::min(nearest, input.value);
    }
    return nearest;
}

Request withNearestExpiry(Request request, double expiry) {
    const double nearest = nearestExpiry(request);
    if (nearest == expiry) return request;
    const InputWalk walk(request, [&](const Input& input) {
        return input.field.name == "expiry" ? input.value - nearest + expiry : input.value;
    });
    return request;
}

}  // namespace optionscope
