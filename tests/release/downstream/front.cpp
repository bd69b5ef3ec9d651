// The README's program in C++, with handles that free themselves.
#include <blues/blues.h>

#include <cstdio>
#include <memory>
#include <stdexcept>

static void check(blues_status_t status) {
    if (status != BLUES_OK) {
        throw std::runtime_error(blues_error_message());
    }
}

template <typename T, typename Make, typename... Arguments>
static std::shared_ptr<T> own(void (*release)(T *), Make make, Arguments... arguments) {
    T *handle = nullptr;
    check(make(arguments..., &handle));
    return {handle, release};
}

static double at_zero(const std::shared_ptr<blues_function_t> &f) {
    double value = 0;
    check(blues_function_eval(f.get(), 0, 1, &value, &value));
    return value;
}

int main() {
    const auto problem = own(blues_problem_free, blues_problem_fisher, 1.0);
    const auto source = own(blues_source_free, blues_source_corner, 0.25);
    const auto u0 = own(blues_function_free, blues_approximate, problem.get(), source.get());
    const auto u = own(blues_function_free, blues_solve, nullptr, problem.get(), source.get());
    std::printf("%s\n", blues_version());
    std::printf("U(0): approximation %.9f, solution %.9f\n", at_zero(u0), at_zero(u));
}
