#include "optionscope/json/answer_types.hpp"

#include "optionscope/json/write.hpp"

namespace optionscope::json {

Json AnswerTypes::named(std::string_view name) { return Object().add("kind", "named").add("name", name).take(); }

Json AnswerTypes::holding(std::string_view kind, const Json& item) {
    return Object().add("kind", kind).add("item", item).take();
}

Json AnswerTypes::describe(const AnswerMember& member, const Json& shape) {
    return Object()
        .add("name", member.name)
        .add("help", member.help)
        .add("shape", member.typeScript.empty() ? shape : named(member.typeScript))
        .add("mayBeNaN", member.mayBeNaN)
        .take();
}

Json AnswerTypes::oneOf(std::string_view name, std::span<const Kind> kinds) {
    Json list = Json::array();
    for (const Kind& kind : kinds) list.push_back(Object().add("name", kind.name).add("help", kind.help).take());
    Json shape = Object().add("kind", "choice").add("choices", list).take();
    if (name.empty()) return shape;
    definitions_[std::string(name)] = std::move(shape);
    return named(name);
}

Json AnswerTypes::define(const AnswerKind& kind, const Json& members) {
    definitions_[std::string(kind.name)] =
        Object().add("kind", "record").add("help", kind.help).add("members", members).take();
    return named(kind.name);
}

}  // namespace optionscope::json
