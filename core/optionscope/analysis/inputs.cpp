#include "optionscope/analysis/inputs.hpp"

#include <functional>
#include <type_traits>
#include <utility>

#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

/// Shows each input to a visitor, which returns the value that it should now have.
class InputWalk {
public:
    InputWalk(Request& request, std::function<double(const Input&)> visit)
        : assetCount_(request.market.assetCount()), visit_(std::move(visit)) {
        walk(request.market, "market", {});
        walk(request.model, "model", {});
        walk(request.contract, "contract", {});
    }

private:
    template <class T>
    void walk(T& value, const std::string& path, const Field& field) {
        if constexpr (std::is_same_v<T, double>) {
            value = visit_({path, std::string(field.label), field, value});
        } else if constexpr (std::is_same_v<T, PerAsset>) {
            for (std::size_t asset = 0; asset < assetCount_; ++asset) {
                Input input{path, std::string(field.label), field, value[asset]};
                if (assetCount_ > 1) {
                    input.path = childPath(path, std::to_string(asset));
                    input.label += ' ' + std::to_string(asset + 1);
                }
                value.set(asset, assetCount_, visit_(input));
            }
        } else if constexpr (Record<T>) {
            forEachField(value, [&](auto& member, const Field& declared) {
                if (matters(value, declared)) walk(member, childPath(path, declared.name), declared);
            });
        } else if constexpr (requires { value.has_value(); }) {
            if (value) walk(*value, path, field);
        } else if constexpr (requires { value.valueless_by_exception(); }) {
            std::visit([&](auto& held) { walk(held, path, field); }, value);
        }
    }

    std::size_t assetCount_;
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
    if (path == "contract.expiry") {
        request.contract = withExpiry(request.contract, value);
    } else {
        const InputWalk walk(request, [&](const Input& input) { return input.path == path ? value : input.value; });
    }
    return request;
}

}  // namespace optionscope
