#include "json/calls.hpp"
#include "support.hpp"

namespace {

/// "field: message" for a good request after a JSON merge patch.
std::string faultAfter(const char* patch) {
    Json request =
        Json::parse(R"({"market": {"spot": 100, "rate": 0.05}, "model": {"type": "black-scholes", "volatility": 0.2},
                                   "contract": {"type": "vanilla", "right": "call", "strike": 100, "expiry": 1}})");
    request.merge_patch(Json::parse(patch));
    const Json error = finalState("price", request.dump()).at("error");
    return error["field"].get<std::string>() + ": " + error["message"].get<std::string>();
}

/// An object with the catalog's example for each field that has one.
Json exampleOf(const Json& fields) {
    Json object = Json::object();
    for (const Json& field : fields) {
        if (field.contains("example")) object[field["name"].get<std::string>()] = field.at("example");
    }
    return object;
}

}  // namespace

TEST_CASE("a wrong name, shape or choice is refused with what would work") {
    CHECK(faultAfter(R"({"model": {"vol": 0.2}})") ==
          R"(model.vol: Model has no field "vol". The nearest known name is "volatility".)");
    CHECK(faultAfter(R"({"Greeks": true})") ==
          R"(Greeks: The request has no field "Greeks". The nearest known name is "greeks".)");
    CHECK(faultAfter(R"({"contract": {"strike": null}})") == "contract.strike: Strike is required.");
    CHECK(faultAfter(R"({"contract": {"strike": "100"}})") ==
          R"(contract.strike: Strike must be a number, but is "100".)");
    CHECK(faultAfter(R"({"contract": {"right": "c"}})") ==
          R"(contract.right: Right must be "call" or "put", but is "c".)");
    CHECK(faultAfter(R"({"model": {"type": null}})").ends_with("but is missing."));
    CHECK(faultAfter(R"({"method": "binomial"})").starts_with("method: Method must be an object"));
    CHECK(faultAfter(R"({"method": {"type": "binomial", "steps": 2.5}})") ==
          "method.steps: Steps must be a whole number, but is 2.5.");
    CHECK(faultAfter(R"({"method": {"type": "binomial", "steps": 1e300}})").starts_with("method.steps"));
}

TEST_CASE("text that is not a request is refused") {
    CHECK(finalState("price", "{").at("error")["code"] == "invalid");
    CHECK(finalState("price", "[]").at("error")["code"] == "invalid");
    CHECK(finalState("price", std::string(100'000, '[')).at("error")["code"] == "limit");
    CHECK(finalState("nothing", "{}").at("error")["code"] == "invalid");
}

TEST_CASE("every field of the catalog is described, and every contract's example prices") {
    const Json catalog = finalState("catalog", "null").at("answer");
    for (const char* family : {"contracts", "models", "methods"}) {
        for (const Json& type : catalog[family]) {
            for (const Json& field : type["fields"]) {
                INFO(field.dump());
                CHECK(field["help"].get<std::string>().ends_with('.'));
                CHECK_FALSE(field["label"].get<std::string>().empty());
            }
        }
    }
    for (const Json& contract : catalog["contracts"]) {
        Json request{{"market", exampleOf(catalog["market"])},
                     {"model", {{"type", "black-scholes"}, {"volatility", 0.2}}},
                     {"contract", exampleOf(contract["fields"])},
                     {"method", {{"type", "auto"}, {"tolerance", 1}}}};
        request["contract"]["type"] = contract["type"];
        request["market"]["spot"] = std::vector(contract["assets"][0].get<std::size_t>(), 100);
        const Json state = finalState("price", request.dump());
        INFO(state.dump());
        CHECK(state.contains("answer"));
    }
}

TEST_CASE("a field that is given but does not apply is pointed out") {
    const Json state = finalState(
        "price", R"({"market": {"spot": 100, "rate": 0}, "model": {"type": "black-scholes", "volatility": 0.2},
                                               "contract": {"type": "lookback", "right": "call", "strike": 90, "expiry": 1}})");
    CHECK(state.at("answer")["warningCodes"][0] == "unused-field");
}
