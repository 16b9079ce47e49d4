#include "optionscope/math/quadrature.hpp"

#include <algorithm>
#include <cmath>

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/tools/roots.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include "optionscope/math/normal.hpp"

namespace optionscope {
namespace {

struct Piece {
    double from;
    double to;
    double value;
    double error;
    double size;  ///< This is the integral of |f|.
};

Piece measure(const RealFunction& f, double from, double to) {
    Piece piece{from, to, 0, 0, 0};
    // The piece is mapped to [-1, 1], because Boost 1.74 does not scale its error estimate to the interval.
    const double half = (to - from) / 2;
    const auto scaled = [&](double x) { return half * f(from + half * (1 + x)); };
    piece.value =
        boost::math::quadrature::gauss_kronrod<double, 31>::integrate(scaled, -1, 1, 0, 0, &piece.error, &piece.size);
    return piece;
}

}  // namespace

double integrate(const RealFunction& f, const std::vector<double>& edges, double tolerance) {
    std::vector<Piece> pieces;
    double size = 0;
    for (std::size_t i = 1; i < edges.size(); ++i) size += pieces.emplace_back(measure(f, edges[i - 1], edges[i])).size;
    // The limit on halvings ends the search where rounding in f sets a floor.
    for (int halvings = 0; halvings < 100 && !pieces.empty(); ++halvings) {
        const auto worst = std::max_element(pieces.begin(), pieces.end(),
                                            [](const Piece& a, const Piece& b) { return a.error < b.error; });
        if (worst->error <= std::max(1e-13 * size, tolerance)) break;
        const Piece whole = *worst;
        const double middle = (whole.from + whole.to) / 2;
        *worst = measure(f, whole.from, middle);
        pieces.push_back(measure(f, middle, whole.to));
    }
    double sum = 0;
    for (const Piece& piece : pieces) sum += piece.value;
    return sum;
}

double rootBetween(const RealFunction& f, std::array<double, 2> ends, std::array<double, 2> values, double tolerance) {
    boost::uintmax_t iterations = 80;
    const auto isNarrow = [tolerance](double a, double b) { return b - a <= tolerance; };
    const auto [low, high] =
        boost::math::tools::toms748_solve(f, ends[0], ends[1], values[0], values[1], isNarrow, iterations);
    return (low + high) / 2;
}

std::vector<double> signChanges(const RealFunction& f, const std::vector<double>& grid) {
    std::vector<double> roots;
    bool wasPositive = f(grid.front()) > 0;
    for (std::size_t i = 1; i < grid.size(); ++i) {
        if ((f(grid[i]) > 0) == wasPositive) continue;
        wasPositive = !wasPositive;
        // The search uses the sign alone, so that a function that jumps, or rests at zero, is found too.
        const auto sign = [&f](double x) { return f(x) > 0 ? 1.0 : -1.0; };
        const auto isNarrow = [width = grid[i] - grid[i - 1]](double a, double b) { return b - a < 1e-13 * width; };
        boost::uintmax_t iterations = 60;
        roots.push_back(boost::math::tools::bisect(sign, grid[i - 1], grid[i], isNarrow, iterations).first);
    }
    return roots;
}

std::vector<double> evenGrid(double from, double to, int intervals) {
    std::vector<double> grid;
    for (int i = 0; i <= intervals; ++i) grid.push_back(std::lerp(from, to, static_cast<double>(i) / intervals));
    return grid;
}

double expectation(const NormalIntegrand& integrand) {
    const double reach = 9 + integrand.growth;  // the density is below 1e-17 of its peak beyond
    std::vector<double> edges = evenGrid(-reach, reach, static_cast<int>(reach / 2) + 1);
    for (const RealFunction& kink : integrand.kinks) {
        for (const double z : signChanges(kink, evenGrid(-reach, reach, 72))) {
            edges.push_back(z);
            // A narrow rounding would slip between the nodes of a wide piece.
            for (double distance = 8 * integrand.rounding; distance > 1e-8 && distance < 0.5; distance *= 8) {
                edges.insert(edges.end(), {z - distance, z + distance});
            }
        }
    }
    std::sort(edges.begin(), edges.end());
    return integrate([&](double z) { return normalDensity(z) * integrand.value(z); }, edges);
}

}  // namespace optionscope
