#include "optionscope/json/catalog.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/json/write.hpp"
#include "optionscope/pricing/request.hpp"

namespace optionscope::json {
namespace {

std::optional<double> ifFinite(double value) { return std::isfinite(value) ? std::optional(value) : std::nullopt; }

Object describeKind(const Kind& kind, std::string_view key) {
    Object object;
    object.add(key, kind.name).add("label", kind.label).add("help", kind.help);
    return object;
}

Object describeField(const Field& field) {
    Object object = describeKind({field.name, field.label, field.help}, "name");
    object.add("required", field.required).add("unit", field.unit);
    Object range;
    range.add(field.range.excludesLeast ? "above" : "min", ifFinite(field.range.least))
        .add("max", ifFinite(field.range.most));
    object.add("range", range.add("limit", ifFinite(field.limit)).take());
    if (std::isfinite(field.usual.most)) object.add("usual", std::vector{field.usual.least, field.usual.most});
    if (field.severalAssets) object.add("severalAssets", true);
    if (field.randomVariance) object.add("randomVariance", true);
    if (field.withVariances) object.add("withVariances", true);
    if (!field.item.empty()) object.add("item", field.item);
    if (!field.when.field.empty())
        object.add(field.when.isNegated ? "unless" : "when",
                   Object().add("field", field.when.field).add("is", field.when.is).take());
    return object;
}

template <Record T>
T exampleOf(const T& defaults) {
    if constexpr (HasExample<T>) return T::example();
    return defaults;
}

template <Record T>
Json describeFields(const T& defaults);

/// Adds the field's "kind", and whatever that kind needs.
template <class T>
void describeValue(const T& value, Object& object) {
    if constexpr (std::is_same_v<T, double>) {
        object.add("kind", "number");
    } else if constexpr (std::is_same_v<T, bool>) {
        object.add("kind", "boolean");
    } else if constexpr (std::is_integral_v<T>) {
        object.add("kind", "integer");
    } else if constexpr (std::is_same_v<T, Curve>) {
        object.add("kind", "number").add("curve", true);
    } else if constexpr (std::is_same_v<T, PerAsset> || std::is_same_v<T, CurvePerAsset>) {
        describeValue(value[0], object.add("perAsset", true));
    } else if constexpr (std::is_same_v<T, Schedule>) {
        object.add("kind", "schedule");
    } else if constexpr (std::is_same_v<T, Correlation>) {
        object.add("kind", "correlation");
    } else if constexpr (std::is_same_v<T, Matrix>) {
        object.add("kind", "rows");
    } else if constexpr (std::is_same_v<T, std::string>) {
        object.add("kind", "text");
    } else if constexpr (std::is_same_v<T, NamedNumbers>) {
        object.add("kind", "named-numbers");
    } else if constexpr (std::is_same_v<T, SingleContract>) {
        object.add("kind", "contract");
    } else if constexpr (Choice<T>) {
        Json list = Json::array();
        for (const Kind& kind : choices(value)) list.push_back(describeKind(kind, "name").take());
        object.add("kind", "choice").add("choices", list);
    } else if constexpr (Record<T>) {
        object.add("kind", "record").add("fields", describeFields(value));
        if constexpr (HasKind<T>) object.add("type", T::kind.name);
    } else {
        describeValue(typename T::value_type{}, object);  // an optional or a vector
        if constexpr (Sequence<T>) object.add("list", true);
    }
}

template <Record T>
Json describeFields(const T& defaults) {
    const Json examples = write(exampleOf(defaults));
    Json list = Json::array();
    forEachField(defaults, [&](const auto& member, const Field& field) {
        Object object = describeField(field);
        describeValue(member, object);
        const Json byDefault = write(member);
        const Json shown = examples.value(std::string(field.name), byDefault);
        if (!field.required) object.add("default", byDefault);
        if (field.required || shown != byDefault) object.add("example", shown);
        list.push_back(object.take());
    });
    return list;
}

/// Each field has the other labels that some kinds of asset give it.
Json describeMarket() {
    const Market market;
    Json fields = describeFields(market);
    std::size_t place = 0;
    forEachField(market, [&](const auto& /*member*/, const Field& field) {
        Json& described = fields[place++];
        for (const AssetClass underlying : {AssetClass::currency, AssetClass::future}) {
            if (labelFor(underlying, field) != field.label)
                described["labels"][std::string(kindOf(underlying).name)] = labelFor(underlying, field);
        }
    });
    return fields;
}

Json describeCapabilities(const ModelCapabilities& model) {
    Object object;
    object.add("hasIndependentReturns", model.hasIndependentReturns)
        .add("isLognormal", model.isLognormal)
        .add("hasCharacteristicFunction", model.hasCharacteristicFunction)
        .add("localVolatility", kindOf(model.localVolatility).name)
        .add("jumps", kindOf(model.jumps).name)
        .add("state", kindOf(model.state).name)
        .add("varianceDiffusion", kindOf(model.varianceDiffusion).name)
        .add("mayFallShort", model.mayFallShort)
        .add("mayBeAbsorbed", model.mayBeAbsorbed)
        .add("isEmpirical", model.isEmpirical);
    if (!model.scaleField.empty()) object.add("scaleField", model.scaleField);
    if (!model.termStructureField.empty()) object.add("termStructureField", model.termStructureField);
    return object.take();
}

void describeWatching(const Description& example, Object& object) {
    const auto hasBarriers = [](const Stage& stage) { return stage.barriers.any(); };
    const auto isExtreme = [](const Variable& variable) { return variable.isExtreme(); };
    object.add("hasBarriers", std::any_of(example.stages.begin(), example.stages.end(), hasBarriers))
        .add("tracksExtreme", std::any_of(example.variables.begin(), example.variables.end(), isExtreme));
}

template <ContractType T>
Json describeCapabilities(const T& example) {
    Object object;
    object.add("exercise", kindOf(T::capabilities.exercise).name);
    if (T::capabilities.hasAgenda) object.add("hasAgenda", true);
    // The example of a contract that is written as text says nothing of what another text may watch.
    bool hasText = false;
    forEachField(example, [&]<class Member>(const Member& /*member*/, const Field& /*field*/) {
        hasText |= std::is_same_v<Member, std::string>;
    });
    if (!hasText) describeWatching(example.describe(), object);
    return object.take();
}

/// A fit needs quick European prices. Quotes at known discount factors say nothing of a random rate.
constexpr bool suitsFitting(const ModelCapabilities& model) {
    return (model.hasCharacteristicFunction || model.localVolatility != LocalVolatilityForm::none ||
            model.varianceDiffusion == VarianceDiffusion::lognormal) &&
           model.state != StateVariable::shortRate;
}

template <class Variant>
Json describeTypes() {
    Json list = Json::array();
    forEachAlternative(Variant{}, [&]<class T>(const T& record) {
        Object object = describeKind(T::kind, "type");
        object.add("fields", describeFields(record));
        if constexpr (!std::is_same_v<Variant, Method>)
            object.add("assets", std::vector{T::assets.least, T::assets.most});
        if constexpr (ContractType<T>) object.add("capabilities", describeCapabilities(exampleOf(record)));
        if constexpr (ModelType<T>) {
            object.add("capabilities", describeCapabilities(T::capabilities)).add("vegaHelp", T::vegaHelp);
            if (suitsFitting(T::capabilities)) object.add("fits", true);
        }
        list.push_back(object.take());
    });
    return list;
}

}  // namespace

Json catalog() {
    return Object()
        .add("market", describeMarket())
        .add("contracts", describeTypes<Contract>())
        .add("legContracts", describeTypes<std::variant<Asset>>())
        .add("models", describeTypes<Model>())
        .add("methods", describeTypes<Method>())
        .take();
}

}  // namespace optionscope::json
