#include "optionscope/math/convolution.hpp"

#include <algorithm>
#include <numbers>

#include "optionscope/math/lanes.hpp"

namespace optionscope {

Convolution::Convolution(std::size_t size) : size_(size), cosines_(size), sines_(size), imaginary_(size) {
    for (std::size_t j = 0; j < size / 2; ++j) {
        const double angle = 2 * std::numbers::pi * static_cast<double>(j) / static_cast<double>(size);
        cosines_[size / 2 + j] = std::cos(angle);
        sines_[size / 2 + j] = std::sin(angle);
    }
    for (std::size_t j = size / 2; j-- > 1;) {
        cosines_[j] = cosines_[2 * j];
        sines_[j] = sines_[2 * j];
    }
}

Convolution::Filter Convolution::filter(const std::function<Complex(std::size_t)>& gain) const {
    std::vector<std::size_t> placeOf(size_);
    for (std::size_t k = 1; k < size_; ++k) placeOf[k] = placeOf[k / 2] / 2 + k % 2 * (size_ / 2);
    Filter filter{std::vector<double>(size_), std::vector<double>(size_)};
    for (std::size_t k = 0; k <= size_ / 2; ++k) {
        const Complex scaled = gain(k) / static_cast<double>(size_);
        const std::size_t mirror = placeOf[(size_ - k) % size_];
        filter.real[placeOf[k]] = filter.real[mirror] = scaled.real();
        filter.imaginary[placeOf[k]] += scaled.imag();
        filter.imaginary[mirror] -= scaled.imag();
    }
    return filter;
}

void Convolution::apply(const Filter& filter, double* values) {
    using lanes::load;
    using lanes::store;
    double* re = values;
    double* im = imaginary_.data();
    const double* cosines = cosines_.data();
    const double* sines = sines_.data();
    const std::size_t size = size_;
    std::fill_n(im, size, 0);
    const auto forEachButterfly = [=](std::size_t half, auto butterfly) {
        for (std::size_t first = 0; first < size; first += 2 * half) {
            for (std::size_t j = 0; j < half; j += laneCount)
                butterfly(first + j, first + j + half, load(cosines + half + j), load(sines + half + j));
        }
    };
    for (std::size_t half = size / 2; half > 1; half /= 2) {
        forEachButterfly(half, [=](std::size_t a, std::size_t b, Lanes cosine, Lanes sine) {
            const Lanes x = load(re + a) - load(re + b);
            const Lanes y = load(im + a) - load(im + b);
            store(re + a, load(re + a) + load(re + b));
            store(im + a, load(im + a) + load(im + b));
            store(re + b, x * cosine + y * sine);
            store(im + b, y * cosine - x * sine);
        });
    }
    // The narrowest butterflies lie within one vector.
    const auto crossed = [](Lanes pair) { return Lanes{pair[0] + pair[1], pair[0] - pair[1]}; };
    for (std::size_t j = 0; j < size; j += laneCount) {
        const Lanes x = crossed(load(re + j));
        const Lanes y = crossed(load(im + j));
        store(re + j, crossed(x * load(&filter.real[j]) - y * load(&filter.imaginary[j])));
        store(im + j, crossed(x * load(&filter.imaginary[j]) + y * load(&filter.real[j])));
    }
    for (std::size_t half = 2; half < size; half *= 2) {
        forEachButterfly(half, [=](std::size_t a, std::size_t b, Lanes cosine, Lanes sine) {
            const Lanes x = load(re + b) * cosine - load(im + b) * sine;
            const Lanes y = load(im + b) * cosine + load(re + b) * sine;
            store(re + b, load(re + a) - x);
            store(im + b, load(im + a) - y);
            store(re + a, load(re + a) + x);
            store(im + a, load(im + a) + y);
        });
    }
}

}  // namespace optionscope
