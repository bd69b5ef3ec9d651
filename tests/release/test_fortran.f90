! Calls every procedure of the Fortran module. Expected values are formulas, the paper's results,
! and rows of tests/reference/.
program test_fortran
    use fortran_support
    implicit none
    real(dp), parameter :: zero = 0, one = 1, half = 0.5_dp, quarter = 0.25_dp, tight = 1e-12_dp
    real(dp), parameter :: infinity = BLUES_INFINITY, pi = acos(-one)

    call test_status()
    call test_functions()
    call test_terms()
    call test_sources()
    call test_operators()
    call test_kernels()
    call test_callbacks()
    call test_method()
    call test_iteration()
    call test_solver()
    call test_solver_controls()
    call test_domains()
    call test_size_checks()
    call test_models()
    call test_model_iteration()
    call test_branches()
    call test_system_callbacks()

contains

    subroutine test_status()
        call expect(len(blues_error_message()) == 0, 'no message before a failure')
        call expect(len(blues_version()) >= 5, 'a version')
        call expect(verify(blues_version(), '0123456789.') == 0, 'a version of digits and dots')
        call expect(index(blues_status_text(BLUES_ERROR_MEMORY), 'memory') > 0, 'a status text')
    end subroutine

    subroutine test_functions()
        type(blues_function_t) :: f(2)
        real(dp) :: z(6), values(6), a, b, number
        character(40) :: padded
        integer :: form
        padded = 'a*exp(-r*z)'
        call ok(blues_function_parse(padded, ' a  r ', [3*one, 2*one], zero, infinity, f(1)))
        call ok(blues_function_parse('exp(-2*z)', a=zero, b=one, out=f(2)))
        z = [0, -1, 1, -1, 2, -1]
        values = 7
        call ok(blues_function_eval(f(1), 1, z(1::2), values(2::2)))
        call near(values(2::2), -6*exp(-2*z(1::2)), tight)
        call near(values(1::2), 7*one, zero)
        call ok(blues_function_eval(f(1), 0, z(:0), values(:0)))
        call near(at(f(1), infinity), zero, zero)
        call ok(blues_function_form(f(1), form))
        call expect(form == BLUES_FORM_CLOSED, 'a closed form')
        call ok(blues_function_domain(f(2), a, b))
        call near([a, b], [zero, one], zero)
        call ok(blues_function_error_estimate(f(1), number))
        call near(number, zero, tight)
        call ok(blues_function_integral(f(1), zero, infinity, number))
        call near(number, 1.5_dp, tight)
        call ok(blues_function_distance(f(1), f(2), number))
        call near(number, 2*one, 1e-9_dp)
        call ok(blues_function_distance(f(1), out=number))
        call near(number, 3*one, 1e-9_dp)
        call blues_function_free(f)
        call blues_function_free(f)
        call fails(blues_function_form(f(1), form), BLUES_ERROR_ARGUMENT, 'NULL')
    end subroutine

    subroutine test_terms()
        type(blues_function_t) :: f
        character(:), allocatable :: text
        real(dp) :: a, b, anchor, rate, frequency, cosine, sine
        integer :: total, power
        call ok(blues_function_parse('z*exp(-2*z)*(4*cos(3*z) + 5*sin(3*z))', &
            a=zero, b=infinity, out=f))
        call ok(blues_function_piece_count(f, total))
        call expect(total == 1, 'one piece')
        call ok(blues_function_piece(f, 1, a, b))
        call expect(abs(a) <= 0 .and. b > huge(b), 'the piece is the half-line')
        call ok(blues_function_term_count(f, 1, total))
        call expect(total == 1, 'one term')
        call ok(blues_function_term(f, 1, 1, anchor, power, rate, frequency, cosine, sine))
        call near([anchor, real(power, dp), rate, frequency, cosine, sine], &
            [real(dp) :: 0, 1, -2, 3, 4, 5], tight)
        call fails(blues_function_piece(f, 0, a, b), BLUES_ERROR_ARGUMENT, 'no piece 0')
        call fails(blues_function_term(f, 1, 2, anchor, power, rate, frequency, cosine, sine), &
            BLUES_ERROR_ARGUMENT, 'no term 2')
        call ok(blues_function_format(f, BLUES_LANGUAGE_PYTHON, 'ripple  ', 17, text))
        call expect(index(text, 'def ripple(') > 0 .and. index(text, achar(0)) == 0, text)
        call fails(blues_function_format(f, 99, 'ripple', 17, text), BLUES_ERROR_ARGUMENT, '99')
        call expect(len(text) == 0, 'no text after a failure')
        call blues_function_free(f)
    end subroutine

    subroutine test_sources()
        type(blues_source_t) :: s(11)
        type(blues_function_t) :: density
        character(:), allocatable :: text
        real(dp) :: values(2), z, mass
        integer :: total
        call ok(blues_source_delta(s(1)))
        call ok(blues_source_corner(quarter, s(2)))
        call ok(blues_source_eval(s(2), [zero, one], values))
        call near(values, [2*one, 2*exp(-4*one)], tight)
        call ok(blues_source_step(quarter, s(3)))
        call near(density_at(s(3), zero), 4*one, tight)
        call ok(blues_source_gaussian(half, s(4)))
        call near(density_at(s(4), zero), sqrt(2/pi), tight)
        call ok(blues_source_samples([zero, one, 3*one], [zero, 4*one, zero], s(5)))
        call near(density_at(s(5), 2*one), 2*one, tight)
        call ok(blues_source_parse('exp(-(z/w)^2)', 'w', [2*one], s(6)))
        call ok(blues_source_mass(s(6), mass))
        call near(mass, 2*sqrt(pi), tight)

        call ok(blues_source_shift(s(1), 2*one, s(7)))
        call ok(blues_source_scale(s(7), 3*one, s(8)))
        call ok(blues_source_sum(s(2), s(8), s(9)))
        call ok(blues_source_normalise(s(9), s(10)))
        call ok(blues_source_centre(s(10), z))
        call near(z, 1.5_dp, tight)
        call ok(blues_source_point_count(s(10), total))
        call expect(total == 1, 'one point mass')
        call ok(blues_source_point(s(10), 1, z, mass))
        call near([z, mass], [2*one, 0.75_dp], tight)
        call fails(blues_source_point(s(10), 2, z, mass), BLUES_ERROR_ARGUMENT, 'no point 2')
        call ok(blues_source_density(s(10), density))
        call ok(blues_source_from_function(density, s(11)))
        call near(density_at(s(11), zero), half, tight)
        call ok(blues_source_format(s(10), BLUES_LANGUAGE_LATEX, 'f', 4, text))
        call expect(index(text, 'delta') > 0, text)
        call blues_function_free(density)
        call blues_source_free(s)
    end subroutine

    subroutine test_operators()
        type(blues_operator_t) :: op(6)
        type(blues_function_t) :: u
        type(blues_source_t) :: result
        integer :: order
        ! 3 (u u'' + 5), at u = z^3.
        call ok(blues_operator_identity(op(1)))
        call ok(blues_operator_derivative(op(1), 2, op(2)))
        call ok(blues_operator_product(op(1), op(2), op(3)))
        call ok(blues_operator_constant(5*one, op(4)))
        call ok(blues_operator_sum(op(3), op(4), op(5)))
        call ok(blues_operator_scale(op(5), 3*one, op(6)))
        call ok(blues_operator_order(op(6), order))
        call expect(order == 2, 'order 2')
        call ok(blues_function_parse('z^3', a=zero, b=one, out=u))
        call ok(blues_operator_apply(op(6), u, result))
        call near(density_at(result, half), 3*(6*half**4 + 5), tight)
        call blues_operator_free(op)
        call fails(blues_operator_parse('u +* 2', out=op(1)), BLUES_ERROR_SYNTAX, 'column')
        call blues_source_free(result)
        call blues_function_free(u)
    end subroutine

    subroutine test_kernels()
        type(blues_operator_t) :: linear, n
        type(blues_kernel_t) :: kernel(3)
        type(blues_function_t) :: b, u
        type(blues_source_t) :: source
        real(dp) :: density, point_mass
        integer :: i
        call ok(blues_operator_parse("-u'' + u", out=linear))
        call ok(blues_kernel_green(linear, kernel(1)))
        call ok(blues_kernel_function(kernel(1), b))
        call near(at(b, one), exp(-one)/2, tight)
        call ok(blues_kernel_from_function(b, kernel(2)))
        call ok(blues_kernel_from_vtable(peak(breakpoints=[zero], height=half), kernel(3)))
        call ok(blues_source_corner(one, source))
        do i = 1, size(kernel)
            call ok(blues_kernel_convolve(kernel(i), source, u))
            call near(at(u, one), exp(-one)/2, 1e-11_dp)
            call blues_function_free(u)
        end do
        ! N B - delta = 2 delta + B^3.
        call ok(blues_operator_parse("3*(-u'' + u) + u^3", out=n))
        call ok(blues_kernel_defect(kernel(1), n, density, point_mass))
        call near([density, point_mass], [half**3, 2*one], 1e-9_dp)
        call blues_source_free(source)
        call blues_function_free(b)
        call blues_kernel_free(kernel)
        call blues_operator_free(n)
        call blues_operator_free(linear)
    end subroutine

    subroutine test_callbacks()
        type(cubic) :: equation
        type(blues_operator_t) :: n
        type(blues_problem_t) :: problem
        type(blues_source_t) :: source
        type(blues_function_t) :: f
        real(dp) :: mass
        call ok(blues_function_from_vtable(peak(breakpoints=[half], centre=half), zero, one, f))
        call near(at(f, quarter), exp(-quarter), tight)
        call blues_function_free(f)
        call ok(blues_source_from_vtable(peak(support_left=zero, support_right=one), source))
        call ok(blues_source_mass(source, mass))
        call near(mass, 1 - exp(-one), tight)
        call blues_source_free(source)
        call fails(blues_source_from_vtable(peak(status=BLUES_ERROR_CALLBACK), source), &
            BLUES_ERROR_CALLBACK, 'callback')

        allocate (equation%strength, source=one)
        call fails(blues_operator_from_vtable(equation, n), BLUES_ERROR_ARGUMENT, 'order')
        equation%order = 2
        call ok(blues_operator_from_vtable(equation, n))
        ! The library has its own copy.
        deallocate (equation%strength)
        call ok(blues_problem_on_line(n, zero, zero, problem))
        call blues_operator_free(n)
        call ok(blues_source_corner(quarter, source))
        call ok(blues_solve(problem=problem, source=source, out=f))
        call near(at(f, zero), 0.379408072366_dp, 1e-9_dp)
        call blues_function_free(f)
        call blues_source_free(source)
        call blues_problem_free(problem)
    end subroutine

    subroutine test_method()
        type(blues_problem_t) :: problem(3)
        type(blues_source_t) :: corner, exact, residual
        type(blues_function_t) :: u(2)
        type(blues_operator_t) :: linear
        type(blues_kernel_t) :: kernel
        real(dp) :: number, series(0:4)
        integer :: order
        call ok(blues_problem_fisher(one, problem(1)))
        call ok(blues_source_corner(quarter, corner))
        call ok(blues_approximate(problem(1), corner, u(1)))
        call near(at(u(1), zero), 0.9_dp, tight)
        call ok(blues_residual(problem(1), u(1), residual))
        call near(density_at(residual, zero), 0.05_dp, tight)
        call ok(blues_exact_source(problem(1), corner, exact))
        call near(density_at(exact, zero), 1.95_dp, tight)
        call ok(blues_residual_integral(problem(1), u(1), number))
        call near(number, 0.0475_dp, tight)

        call ok(blues_edge_approximation_series(problem(1), half, BLUES_EDGE_LEFT, 4, series))
        call near(series, [one, zero, -one, one/3, -one/12], tight)
        call ok(blues_edge_solution_series(problem(1), half, BLUES_EDGE_LEFT, one, 4, series))
        call near(series, [one, zero, -one, one/3, -one/6], tight)
        call ok(blues_edge_estimate(problem(1), half, 3, number))
        call near(number, 64/(81*one), tight)
        call fails(blues_edge_approximation_series(problem(1), half, BLUES_EDGE_LEFT, 5, series), &
            BLUES_ERROR_ARGUMENT, 'give it size 6')

        ! Fisher's problem with the kernel for k = 2, for which U(0) = 1 - K / 2(K + k).
        call ok(blues_problem_gradient_squared(2*one, problem(2)))
        call ok(blues_problem_operator(problem(2), BLUES_ROLE_LINEAR, linear))
        call ok(blues_operator_order(linear, order))
        call expect(order == 2, 'L has order 2')
        call ok(blues_problem_kernel(problem(2), kernel))
        call ok(blues_problem_with_kernel(problem(1), kernel, problem(3)))
        call ok(blues_approximate(problem(3), corner, u(2)))
        call near(at(u(2), zero), 17/(18*one), tight)
        call blues_kernel_free(kernel)
        call blues_operator_free(linear)
        call blues_function_free(u)
        call blues_source_free(residual)
        call blues_source_free(exact)
        call blues_source_free(corner)
        call blues_problem_free(problem)
    end subroutine

    subroutine test_iteration()
        type(blues_problem_t) :: problem
        type(blues_source_t) :: corner
        type(blues_solver_t) :: solver
        type(blues_function_t) :: u(3)
        real(dp) :: change, residual, drift, distance
        integer :: scheme
        call ok(blues_problem_fisher(one, problem))
        call ok(blues_source_corner(quarter, corner))
        call ok(blues_solver_create(solver))
        call ok(blues_iterate_to_tolerance(solver, problem, corner, 20, u(1)))
        call near(at(u(1), zero), 0.895509799740_dp, 1e-9_dp)
        call ok(blues_solver_get_scheme(solver, scheme))
        call expect(scheme == BLUES_SCHEME_TWO_SIDED, 'two-sided on a front')
        call ok(blues_solver_set_scheme(solver, BLUES_SCHEME_PLAIN))
        call ok(blues_iterate(solver, problem, corner, 1, u(2)))
        call ok(blues_iterate(problem=problem, source=corner, order=0, out=u(3)))
        call ok(blues_function_distance(u(2), u(3), distance))
        call ok(blues_solver_get_history(solver, 1, change, drift=drift))
        call near([change, drift], [distance, 0.0475_dp], 1e-4_dp)
        call ok(blues_solver_get_history(solver, 0, residual=residual))
        call expect(residual >= 0.05_dp .and. residual < 0.1_dp, 'the residual of order 0')
        call blues_function_free(u)
        call blues_solver_free(solver)
        call blues_source_free(corner)
        call blues_problem_free(problem)
    end subroutine

    subroutine test_solver()
        type(blues_problem_t) :: problem
        type(blues_source_t) :: step
        type(blues_solver_t) :: solver
        type(blues_function_t) :: u(3)
        real(dp) :: number
        integer :: closure, pieces, steps
        call ok(blues_problem_fisher(one, problem))
        call ok(blues_source_step(half, step))
        call ok(blues_solver_create(solver))
        call fails(blues_solver_set_tolerance(solver, -one), BLUES_ERROR_ARGUMENT, 'tolerance')
        call ok(blues_solver_set_tolerance(solver, 1e-8_dp))
        call ok(blues_solver_set_closure(solver, BLUES_CLOSURE_TAIL))
        call ok(blues_solve(solver, problem, step, u(1)))
        call near(at(u(1), quarter), 0.791880_dp, 1e-6_dp)
        call ok(blues_solver_get_closure(solver, closure))
        call expect(closure == BLUES_CLOSURE_TAIL, 'the tail closure')
        call ok(blues_solver_get_error_estimate(solver, number))
        call near(number, zero, 1e-8_dp)
        call ok(blues_solver_get_conditioning(solver, number))
        call expect(number > 0 .and. number < 1e6_dp, 'a modest conditioning')
        call ok(blues_solver_get_pieces(solver, pieces))
        call ok(blues_solver_get_steps(solver, steps))
        call expect(pieces >= 3 .and. steps >= 2, 'pieces and steps')
        call ok(blues_solver_get_best_iterate(solver, u(2)))
        call near(at(u(2), quarter), 0.791880_dp, 1e-6_dp)
        call ok(blues_solver_set_pin(solver, quarter, 0.79_dp))
        call ok(blues_solve(solver, problem, step, u(3)))
        call near(at(u(3), quarter), 0.79_dp, 1e-8_dp)
        call blues_function_free(u)
        call blues_solver_free(solver)
        call blues_source_free(step)
        call blues_problem_free(problem)
    end subroutine

    subroutine test_solver_controls()
        type(blues_problem_t) :: problem
        type(blues_source_t) :: corner
        type(blues_solver_t) :: solver
        type(blues_function_t) :: u(4)
        type(watcher), target :: progress
        integer :: cold, warm
        call ok(blues_problem_fisher(one, problem))
        call ok(blues_source_corner(half, corner))
        call ok(blues_solver_create(solver))
        call ok(blues_solver_set_max_steps(solver, 1))
        call fails(blues_solve(solver, problem, corner, u(1)), BLUES_ERROR_LIMIT, 'steps')
        call ok(blues_solver_set_max_steps(solver, 0))
        call ok(blues_solver_set_max_pieces(solver, 2))
        call fails(blues_solve(solver, problem, corner, u(1)), BLUES_ERROR_LIMIT, 'pieces')
        call ok(blues_solver_set_max_pieces(solver, 0))
        call fails(blues_solver_set_max_steps(solver, -1), BLUES_ERROR_ARGUMENT, 'is -1')

        progress%patience = 2
        call ok(blues_solver_set_progress(solver, progress))
        call fails(blues_solve(solver, problem, corner, u(1)), BLUES_ERROR_CANCELLED, 'cancel')
        call expect(progress%steps == 2 .and. progress%pieces > 0, 'progress after two steps')
        call expect(progress%change > 0 .and. progress%change < 1, 'the size of the last step')
        call ok(blues_solver_set_progress(solver))
        call ok(blues_solve(solver, problem, corner, u(1)))
        call expect(progress%calls == 2, 'no calls once removed')

        call ok(blues_solver_get_steps(solver, cold))
        call ok(blues_solver_set_guess(solver, u(1)))
        call ok(blues_solve(solver, problem, corner, u(2)))
        call ok(blues_solver_get_steps(solver, warm))
        call expect(warm < cold, 'a guess saves steps')
        call ok(blues_solver_set_guess(solver))
        call ok(blues_solver_set_warm_start(solver, .true.))
        call ok(blues_solve(solver, problem, corner, u(3)))
        call ok(blues_solve(solver, problem, corner, u(4)))
        call ok(blues_solver_get_steps(solver, warm))
        call expect(warm < cold, 'a warm start saves steps')
        call blues_function_free(u)
        call blues_solver_free(solver)
        call fails(blues_solver_set_progress(solver, progress), BLUES_ERROR_ARGUMENT, 'NULL')
        call blues_source_free(corner)
        call blues_problem_free(problem)
    end subroutine

    subroutine test_models()
        type(blues_model_t) :: model(4)
        type(blues_solution_t) :: solution
        type(blues_problem_t) :: problem
        type(blues_source_t) :: source(2)
        type(blues_function_t) :: f(2)
        character(:), allocatable :: name
        real(dp) :: a, b, number
        integer :: total
        call ok(blues_model_parse("given f, g; -u'' = k*f + g; u(-1) = 0; u(1) = 0", 'k', [one], &
            model(1)))
        call ok(blues_function_parse('1', a=-one, b=one, out=f(1)))
        call ok(blues_source_delta(source(1)))
        call ok(blues_model_with_function(model(1), 'f', f(1), model(2)))
        call ok(blues_model_with_source(model(2), 'g', source(1), model(3)))
        call ok(blues_model_with_parameters(model(3), 'k', [4*one], model(4)))
        call ok(blues_model_name_count(model(4), BLUES_NAME_GIVEN, total))
        call ok(blues_model_name(model(4), BLUES_NAME_GIVEN, total, name))
        call ok(blues_model_order(model(4), 'u', total))
        call expect(name == 'g' .and. total == 2, 'the last given, and the order')
        call ok(blues_model_parameter(model(4), 'k', number))
        call ok(blues_model_domain(model(4), a, b))
        call near([number, a, b], [4*one, -one, one], zero)
        call ok(blues_model_problem(model(4), problem))
        call ok(blues_model_source(model(4), source(2)))
        call near(density_at(source(2), half), 4*one, tight)
        call ok(blues_model_solve(model=model(4), out=solution))
        call ok(blues_solution_value(solution, 'integral(u)', number))
        call ok(blues_solution_function(solution, 'u', f(2)))
        call near([number, at(f(2), zero)], [8*one/3 + half, 2.5_dp], 1e-10_dp)
        call blues_solution_free(solution)
        call blues_model_free(model)
        call blues_problem_free(problem)
        call blues_source_free(source)
        call blues_function_free(f)
    end subroutine

    subroutine test_model_iteration()
        type(blues_model_t) :: model
        type(blues_solution_t) :: solution
        real(dp) :: u
        call ok(blues_model_parse("u' + u + u^2 = 0; u(0) = 1", out=model))
        call ok(blues_model_iterate(model=model, order=1, out=solution))
        call ok(blues_solution_value(solution, 'u(1)', u))
        call near(u, exp(-2*one), tight)
        call blues_solution_free(solution)
        call blues_model_free(model)
    end subroutine

    subroutine test_branches()
        type(blues_model_t) :: model
        type(blues_branch_t) :: branch
        type(blues_solution_t) :: solution(3)
        integer :: total, ending
        real(dp) :: number
        ! u = c with c*(2 - c) = p: a fold at p = 1.
        call ok(blues_model_parse("p = 0; u'' + u*(2 - u) = p; u'(0) = 0; u'(0.5) = 0", out=model))
        call ok(blues_model_follow(model=model, parameter='p', stop=2*one, out=branch))
        call ok(blues_branch_ending(branch, ending))
        if (ending == BLUES_ENDING_STOP) error stop 'ending'
        if (len(blues_ending_text(ending)) == 0) error stop 'ending text'
        call ok(blues_branch_point_count(branch, total))
        call ok(blues_branch_point(branch, total, solution(1)))
        call ok(blues_branch_fold_count(branch, total))
        call ok(blues_branch_fold(branch, total, solution(2)))
        call ok(blues_solution_value(solution(2), 'p', number))
        call near(number, one, 1e-9_dp)
        call ok(blues_branch_crossing_count(branch, 0.75_dp, total))
        call ok(blues_branch_solve(branch=branch, value=0.75_dp, crossing=total, out=solution(3)))
        call ok(blues_solution_value(solution(3), 'u(0)', number))
        call near(number, 1.5_dp, 1e-9_dp)
        call blues_solution_free(solution)
        call blues_branch_free(branch)
        call blues_model_free(model)
    end subroutine

    subroutine test_system_callbacks()
        type(blues_model_t) :: model
        type(blues_solution_t) :: solution
        real(dp) :: k
        call ok(blues_model_from_vtable(pair(), "u'', v', k", &
            "find k; u(0) = 0; u'(0) = 0; v(0) = 0; u(1) = 1; guess v = x", out=model))
        call ok(blues_model_solve(model=model, out=solution))
        call ok(blues_solution_value(solution, 'k', k))
        call near(k, 24*one, 1e-8_dp)
        call blues_solution_free(solution)
        call blues_model_free(model)
    end subroutine

    subroutine test_domains()
        ! Airy's function Ai and its slope.
        real(dp), parameter :: ai_0 = 0.355028053887817_dp, slope_0 = -0.258819403792807_dp
        real(dp), parameter :: ai_1 = 0.135292416312881_dp, ai_half = 0.231693606480833_dp
        type(blues_operator_t) :: n
        type(blues_problem_t) :: problem(2)
        type(blues_function_t) :: u
        real(dp) :: weights(2, 2)
        integer :: i
        call ok(blues_operator_from_vtable(airy(order=2), n))
        call ok(blues_problem_on_interval(n, zero, one, ai_0, ai_1, problem(1)))
        weights(:, 1) = [2, -3]
        weights(:, 2) = [1, 0]
        call ok(blues_problem_on_domain(n, zero, one, [zero, one], weights, &
            [2*ai_0 - 3*slope_0, ai_1], problem(2)))
        do i = 1, size(problem)
            call ok(blues_solve(problem=problem(i), out=u))
            call near(at(u, half), ai_half, 1e-10_dp)
            call blues_function_free(u)
        end do
        call expect(jacobian_calls > 0, 'the Jacobian is used')
        call blues_problem_free(problem)
        call fails(blues_problem_on_domain(n, zero, one, [zero, one], weights(:1, :), &
            [one, one], problem(1)), BLUES_ERROR_ARGUMENT, "'weights(:, 1)' has size 1")
        call fails(blues_problem_on_domain(n, zero, one, [zero, one], weights(:, :1), &
            [one, one], problem(1)), BLUES_ERROR_ARGUMENT, "'weights(1, :)' has size 1")
        call fails(blues_problem_on_domain(n, zero, one, [zero, one], weights, [one], problem(1)), &
            BLUES_ERROR_ARGUMENT, "'values' has size 1")
        call blues_operator_free(n)
    end subroutine

    subroutine test_size_checks()
        type(blues_source_t) :: source
        type(blues_function_t) :: f
        type(blues_operator_t) :: n
        character(*), parameter :: no_break_space = char(194)//char(160)
        real(dp) :: values(1)
        call fails(blues_source_samples([zero, one], [one], source), BLUES_ERROR_ARGUMENT, &
            "'values' has size 1; give it size 2")
        ! The library's next message replaces the module's, and the other way round.
        call fails(blues_source_corner(-2*one, source), BLUES_ERROR_ARGUMENT, '-2')
        call fails(blues_operator_parse('a*u + b', 'a b', [one], n), BLUES_ERROR_ARGUMENT, &
            'one for each name')
        call fails(blues_operator_parse('a*u', 'a', out=n), BLUES_ERROR_ARGUMENT, 'has size 0')
        call fails(blues_operator_parse('a*u + b', 'a'//no_break_space//'b', [one], n), &
            BLUES_ERROR_ARGUMENT, "'b'")
        call ok(blues_source_step(one, source))
        call ok(blues_source_density(source, f))
        call fails(blues_source_eval(source, [zero, one], values), BLUES_ERROR_ARGUMENT, 'size 2')
        call fails(blues_function_eval(f, 0, [zero, one], values), BLUES_ERROR_ARGUMENT, 'size 2')
        call blues_function_free(f)
        call blues_source_free(source)
    end subroutine
end program
