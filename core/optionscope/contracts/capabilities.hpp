#pragma once

#include <array>
#include <concepts>

#include "optionscope/contracts/description.hpp"
#include "optionscope/schema/validation.hpp"

namespace optionscope {

/// How a contract's terms say when the holder may exercise before expiry.
enum class ExerciseTerms {
    none,
    /// By `exercise` and `exerciseDates`, as exerciseFields declares them.
    style,
    /// In its own way. `exerciseOn` then limits exercise to some dates or, given none, takes it away.
    own,
};
constexpr auto choices(ExerciseTerms /*unused*/) { return std::array{Kind{"none"}, Kind{"style"}, Kind{"own"}}; }

/// What a contract declares beyond its description. Each capability that is on calls for the members beside it below.
struct ContractCapabilities {
    ExerciseTerms exercise = ExerciseTerms::none;
    /// It has something to say of today's spot, such as a barrier already hit.
    bool checksSpot = false;
    /// Some of its past is taken from the spot, and must be written down before the spot is shifted for a Greek.
    bool remembersSpot = false;
    /// One of its stages lasts beyond its own expiry.
    bool isOutlasted = false;
    /// Its dates and choices are those of its `agenda`, and it has no `expiry`.
    bool hasAgenda = false;
};

template <class T>
concept HasExerciseStyle =
    std::same_as<decltype(T::exercise), Exercise> && std::same_as<decltype(T::exerciseDates), Schedule>;

template <class T>
concept HasOwnExercise = requires(T terms, const std::optional<Schedule>& dates) {
    terms.exerciseOn(dates);
};

template <class T>
concept ChecksSpot = requires(const T terms, double spot, const Checker& checker) {
    terms.checkAgainstSpot(spot, checker);
};

template <class T>
concept RemembersSpot = requires(T terms, double spot) {
    terms.fixHistory(spot);
};

template <class T>
concept HasExpiry = std::same_as<decltype(T::expiry), double>;

template <class T>
concept HasAgenda = requires(const T terms) {
    { terms.agenda() } -> std::same_as<std::shared_ptr<const Agenda>>;
};

template <class T>
concept DescribesItself = requires(const T terms) {
    { T::kind } -> std::convertible_to<Kind>;
    { T::assets } -> std::convertible_to<AssetRange>;
    { T::capabilities } -> std::convertible_to<ContractCapabilities>;
    { terms.describe() } -> std::same_as<Description>;
};

/// A capability and its members go together, so that leaving out either fails to compile.
template <class T>
concept ContractType = Record<T> && DescribesItself<T> &&(T::capabilities.hasAgenda ? HasAgenda<T> : HasExpiry<T>)&&(
                           T::capabilities.exercise == ExerciseTerms::own
                               ? HasOwnExercise<T>
                               : !HasOwnExercise<T> &&
                                     HasExerciseStyle<T> == (T::capabilities.exercise == ExerciseTerms::style)) &&
                       (T::capabilities.checksSpot == ChecksSpot<T>)&&(T::capabilities.remembersSpot ==
                                                                       RemembersSpot<T>);

}  // namespace optionscope
