! Generated from the headers and tools/fortran/blues.f90.in by `./dev fortran`.
!
! libblues for Fortran 2008. Compile this file with your program, and link with -lblues.
!
! Each procedure has the name, argument order and meaning that the C header beside this file gives,
! and returns the status. What differs:
! - Arrays carry their sizes, which are checked. Strings are ordinary; trailing blanks are ignored.
! - Where C takes NULL, the argument is optional. Freeing a handle also unsets it.
! - Pieces, terms and points are counted from 1.
! - A callback is a procedure bound to a type that extends one of the abstract types below.

! The C interface as it stands, and the conversions to it. Not for programs: it may change.
module blues_internal
    use, intrinsic :: iso_c_binding
    implicit none

    integer, parameter :: BLUES_OK = 0
    integer, parameter :: BLUES_ERROR_ARGUMENT = 1
    integer, parameter :: BLUES_ERROR_MEMORY = 2
    integer, parameter :: BLUES_ERROR_SYNTAX = 3
    integer, parameter :: BLUES_ERROR_UNSUPPORTED = 4
    integer, parameter :: BLUES_ERROR_NO_CLOSED_FORM = 5
    integer, parameter :: BLUES_ERROR_ILL_POSED = 6
    integer, parameter :: BLUES_ERROR_NO_CONVERGENCE = 7
    integer, parameter :: BLUES_ERROR_PRECISION = 8
    integer, parameter :: BLUES_ERROR_LIMIT = 9
    integer, parameter :: BLUES_ERROR_CALLBACK = 10
    integer, parameter :: BLUES_ERROR_NOT_FINITE = 11
    integer, parameter :: BLUES_ERROR_CANCELLED = 12
    integer, parameter :: BLUES_ERROR_DIVERGED = 13

    integer, parameter :: BLUES_FORM_CLOSED = 1
    integer, parameter :: BLUES_FORM_CHEBYSHEV = 2

    integer, parameter :: BLUES_LANGUAGE_LATEX = 1
    integer, parameter :: BLUES_LANGUAGE_C = 2
    integer, parameter :: BLUES_LANGUAGE_FORTRAN = 3
    integer, parameter :: BLUES_LANGUAGE_PYTHON = 4
    integer, parameter :: BLUES_LANGUAGE_MATHEMATICA = 5

    integer, parameter :: BLUES_ROLE_NONLINEAR = 1
    integer, parameter :: BLUES_ROLE_LINEAR = 2
    integer, parameter :: BLUES_ROLE_RESIDUAL = 3

    integer, parameter :: BLUES_CLOSURE_NONE = 0
    integer, parameter :: BLUES_CLOSURE_UPSTREAM = 1
    integer, parameter :: BLUES_CLOSURE_TAIL = 2
    integer, parameter :: BLUES_CLOSURE_PIN = 3

    integer, parameter :: BLUES_SCHEME_AUTOMATIC = 0
    integer, parameter :: BLUES_SCHEME_PLAIN = 1
    integer, parameter :: BLUES_SCHEME_TWO_SIDED = 2

    integer, parameter :: BLUES_NAME_VARIABLE = 1
    integer, parameter :: BLUES_NAME_UNKNOWN = 2
    integer, parameter :: BLUES_NAME_CONSTANT = 3
    integer, parameter :: BLUES_NAME_PARAMETER = 4
    integer, parameter :: BLUES_NAME_GIVEN = 5

    integer, parameter :: BLUES_ENDING_STOP = 1
    integer, parameter :: BLUES_ENDING_LOOP = 2
    integer, parameter :: BLUES_ENDING_UNBOUNDED = 3
    integer, parameter :: BLUES_ENDING_SINGULAR = 4
    integer, parameter :: BLUES_ENDING_LIMIT = 5

    integer, parameter :: BLUES_EDGE_LEFT = 1
    integer, parameter :: BLUES_EDGE_RIGHT = 2

    type, bind(c) :: c_function_vtable_t
        integer(c_size_t) :: size = 0
        type(c_ptr) :: context = c_null_ptr
        type(c_funptr) :: destroy = c_null_funptr
        type(c_funptr) :: eval = c_null_funptr
        integer(c_size_t) :: breakpoint_count = 0
        type(c_ptr) :: breakpoints = c_null_ptr
        real(c_double) :: support_left = 0
        real(c_double) :: support_right = 0
    end type

    type, bind(c) :: c_operator_vtable_t
        integer(c_size_t) :: size = 0
        type(c_ptr) :: context = c_null_ptr
        type(c_funptr) :: destroy = c_null_funptr
        type(c_funptr) :: eval = c_null_funptr
        type(c_funptr) :: jacobian = c_null_funptr
        integer(c_int) :: order = 0
        integer(c_int) :: degree = 0
        integer(c_size_t) :: breakpoint_count = 0
        type(c_ptr) :: breakpoints = c_null_ptr
    end type

    type, bind(c) :: c_system_vtable_t
        integer(c_size_t) :: size = 0
        type(c_ptr) :: context = c_null_ptr
        type(c_funptr) :: destroy = c_null_funptr
        type(c_funptr) :: eval = c_null_funptr
        type(c_funptr) :: jacobian = c_null_funptr
        integer(c_size_t) :: breakpoint_count = 0
        type(c_ptr) :: breakpoints = c_null_ptr
    end type

    ! This module's last refusal, and the library's message that stands for it: see refuse.
    integer, parameter :: message_size = 256
    character(message_size) :: refusal = '', marker = c_null_char
    !$omp threadprivate(refusal, marker)

    interface
        pure integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
            import
            type(c_ptr), value :: text
        end function

        pure type(c_ptr) function c_status_text(status) bind(c, name='blues_status_text')
            import
            integer(c_int), value :: status
        end function

        pure type(c_ptr) function c_error_message() bind(c, name='blues_error_message')
            import
        end function

        pure type(c_ptr) function c_version() bind(c, name='blues_version')
            import
        end function

        integer(c_int) function c_function_parse(text, names, values, a, b, out) &
            bind(c, name='blues_function_parse')
            import
            character(kind=c_char), intent(in) :: text(*)
            character(kind=c_char), intent(in) :: names(*)
            real(c_double), intent(in) :: values(*)
            real(c_double), value :: a
            real(c_double), value :: b
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_function_from_vtable(vtable, a, b, out) &
            bind(c, name='blues_function_from_vtable')
            import
            type(c_function_vtable_t), intent(in) :: vtable
            real(c_double), value :: a
            real(c_double), value :: b
            type(c_ptr), intent(out) :: out
        end function

        subroutine c_function_free(f) bind(c, name='blues_function_free')
            import
            type(c_ptr), value :: f
        end subroutine

        integer(c_int) function c_function_eval(f, derivative, n, z, out) &
            bind(c, name='blues_function_eval')
            import
            type(c_ptr), value :: f
            integer(c_int), value :: derivative
            integer(c_size_t), value :: n
            real(c_double), intent(in) :: z(*)
            real(c_double), intent(out) :: out(*)
        end function

        integer(c_int) function c_function_form(f, out) bind(c, name='blues_function_form')
            import
            type(c_ptr), value :: f
            integer(c_int), intent(out) :: out
        end function

        integer(c_int) function c_function_domain(f, a, b) bind(c, name='blues_function_domain')
            import
            type(c_ptr), value :: f
            real(c_double), intent(out) :: a
            real(c_double), intent(out) :: b
        end function

        integer(c_int) function c_function_error_estimate(f, out) &
            bind(c, name='blues_function_error_estimate')
            import
            type(c_ptr), value :: f
            real(c_double), intent(out) :: out
        end function

        integer(c_int) function c_function_integral(f, a, b, out) &
            bind(c, name='blues_function_integral')
            import
            type(c_ptr), value :: f
            real(c_double), value :: a
            real(c_double), value :: b
            real(c_double), intent(out) :: out
        end function

        integer(c_int) function c_function_distance(f, g, out) &
            bind(c, name='blues_function_distance')
            import
            type(c_ptr), value :: f
            type(c_ptr), value :: g
            real(c_double), intent(out) :: out
        end function

        integer(c_int) function c_function_format(f, language, name, digits, size, buffer, length) &
            bind(c, name='blues_function_format')
            import
            type(c_ptr), value :: f
            integer(c_int), value :: language
            character(kind=c_char), intent(in) :: name(*)
            integer(c_int), value :: digits
            integer(c_size_t), value :: size
            character(kind=c_char), intent(out) :: buffer(*)
            integer(c_size_t), intent(out) :: length
        end function

        integer(c_int) function c_function_piece_count(f, out) &
            bind(c, name='blues_function_piece_count')
            import
            type(c_ptr), value :: f
            integer(c_size_t), intent(out) :: out
        end function

        integer(c_int) function c_function_piece(f, piece, a, b) &
            bind(c, name='blues_function_piece')
            import
            type(c_ptr), value :: f
            integer(c_size_t), value :: piece
            real(c_double), intent(out) :: a
            real(c_double), intent(out) :: b
        end function

        integer(c_int) function c_function_term_count(f, piece, out) &
            bind(c, name='blues_function_term_count')
            import
            type(c_ptr), value :: f
            integer(c_size_t), value :: piece
            integer(c_size_t), intent(out) :: out
        end function

        integer(c_int) function c_function_term(f, piece, term, anchor, power, rate, frequency, &
            cosine, sine) bind(c, name='blues_function_term')
            import
            type(c_ptr), value :: f
            integer(c_size_t), value :: piece
            integer(c_size_t), value :: term
            real(c_double), intent(out) :: anchor
            integer(c_int), intent(out) :: power
            real(c_double), intent(out) :: rate
            real(c_double), intent(out) :: frequency
            real(c_double), intent(out) :: cosine
            real(c_double), intent(out) :: sine
        end function

        integer(c_int) function c_source_delta(out) bind(c, name='blues_source_delta')
            import
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_source_corner(decay_length, out) &
            bind(c, name='blues_source_corner')
            import
            real(c_double), value :: decay_length
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_source_step(width, out) bind(c, name='blues_source_step')
            import
            real(c_double), value :: width
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_source_gaussian(deviation, out) &
            bind(c, name='blues_source_gaussian')
            import
            real(c_double), value :: deviation
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_source_samples(n, z, values, out) &
            bind(c, name='blues_source_samples')
            import
            integer(c_size_t), value :: n
            real(c_double), intent(in) :: z(*)
            real(c_double), intent(in) :: values(*)
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_source_parse(text, names, values, out) &
            bind(c, name='blues_source_parse')
            import
            character(kind=c_char), intent(in) :: text(*)
            character(kind=c_char), intent(in) :: names(*)
            real(c_double), intent(in) :: values(*)
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_source_from_vtable(vtable, out) &
            bind(c, name='blues_source_from_vtable')
            import
            type(c_function_vtable_t), intent(in) :: vtable
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_source_from_function(density, out) &
            bind(c, name='blues_source_from_function')
            import
            type(c_ptr), value :: density
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_source_shift(source, distance, out) &
            bind(c, name='blues_source_shift')
            import
            type(c_ptr), value :: source
            real(c_double), value :: distance
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_source_scale(source, factor, out) &
            bind(c, name='blues_source_scale')
            import
            type(c_ptr), value :: source
            real(c_double), value :: factor
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_source_sum(first, second, out) bind(c, name='blues_source_sum')
            import
            type(c_ptr), value :: first
            type(c_ptr), value :: second
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_source_normalise(source, out) &
            bind(c, name='blues_source_normalise')
            import
            type(c_ptr), value :: source
            type(c_ptr), intent(out) :: out
        end function

        subroutine c_source_free(source) bind(c, name='blues_source_free')
            import
            type(c_ptr), value :: source
        end subroutine

        integer(c_int) function c_source_eval(source, n, z, out) bind(c, name='blues_source_eval')
            import
            type(c_ptr), value :: source
            integer(c_size_t), value :: n
            real(c_double), intent(in) :: z(*)
            real(c_double), intent(out) :: out(*)
        end function

        integer(c_int) function c_source_mass(source, out) bind(c, name='blues_source_mass')
            import
            type(c_ptr), value :: source
            real(c_double), intent(out) :: out
        end function

        integer(c_int) function c_source_centre(source, out) bind(c, name='blues_source_centre')
            import
            type(c_ptr), value :: source
            real(c_double), intent(out) :: out
        end function

        integer(c_int) function c_source_density(source, out) bind(c, name='blues_source_density')
            import
            type(c_ptr), value :: source
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_source_point_count(source, out) &
            bind(c, name='blues_source_point_count')
            import
            type(c_ptr), value :: source
            integer(c_size_t), intent(out) :: out
        end function

        integer(c_int) function c_source_point(source, point, z, mass) &
            bind(c, name='blues_source_point')
            import
            type(c_ptr), value :: source
            integer(c_size_t), value :: point
            real(c_double), intent(out) :: z
            real(c_double), intent(out) :: mass
        end function

        integer(c_int) function c_source_format(source, language, name, digits, size, buffer, &
            length) bind(c, name='blues_source_format')
            import
            type(c_ptr), value :: source
            integer(c_int), value :: language
            character(kind=c_char), intent(in) :: name(*)
            integer(c_int), value :: digits
            integer(c_size_t), value :: size
            character(kind=c_char), intent(out) :: buffer(*)
            integer(c_size_t), intent(out) :: length
        end function

        integer(c_int) function c_operator_parse(text, names, values, out) &
            bind(c, name='blues_operator_parse')
            import
            character(kind=c_char), intent(in) :: text(*)
            character(kind=c_char), intent(in) :: names(*)
            real(c_double), intent(in) :: values(*)
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_operator_from_vtable(vtable, out) &
            bind(c, name='blues_operator_from_vtable')
            import
            type(c_operator_vtable_t), intent(in) :: vtable
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_operator_identity(out) bind(c, name='blues_operator_identity')
            import
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_operator_constant(value, out) &
            bind(c, name='blues_operator_constant')
            import
            real(c_double), value :: value
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_operator_derivative(op, order, out) &
            bind(c, name='blues_operator_derivative')
            import
            type(c_ptr), value :: op
            integer(c_int), value :: order
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_operator_sum(first, second, out) &
            bind(c, name='blues_operator_sum')
            import
            type(c_ptr), value :: first
            type(c_ptr), value :: second
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_operator_product(first, second, out) &
            bind(c, name='blues_operator_product')
            import
            type(c_ptr), value :: first
            type(c_ptr), value :: second
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_operator_scale(op, factor, out) &
            bind(c, name='blues_operator_scale')
            import
            type(c_ptr), value :: op
            real(c_double), value :: factor
            type(c_ptr), intent(out) :: out
        end function

        subroutine c_operator_free(op) bind(c, name='blues_operator_free')
            import
            type(c_ptr), value :: op
        end subroutine

        integer(c_int) function c_operator_order(op, out) bind(c, name='blues_operator_order')
            import
            type(c_ptr), value :: op
            integer(c_int), intent(out) :: out
        end function

        integer(c_int) function c_operator_apply(op, u, out) bind(c, name='blues_operator_apply')
            import
            type(c_ptr), value :: op
            type(c_ptr), value :: u
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_kernel_green(linear, out) bind(c, name='blues_kernel_green')
            import
            type(c_ptr), value :: linear
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_kernel_from_function(b, out) &
            bind(c, name='blues_kernel_from_function')
            import
            type(c_ptr), value :: b
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_kernel_from_vtable(vtable, out) &
            bind(c, name='blues_kernel_from_vtable')
            import
            type(c_function_vtable_t), intent(in) :: vtable
            type(c_ptr), intent(out) :: out
        end function

        subroutine c_kernel_free(kernel) bind(c, name='blues_kernel_free')
            import
            type(c_ptr), value :: kernel
        end subroutine

        integer(c_int) function c_kernel_function(kernel, out) bind(c, name='blues_kernel_function')
            import
            type(c_ptr), value :: kernel
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_kernel_convolve(kernel, source, out) &
            bind(c, name='blues_kernel_convolve')
            import
            type(c_ptr), value :: kernel
            type(c_ptr), value :: source
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_kernel_defect(kernel, n, density, point_mass) &
            bind(c, name='blues_kernel_defect')
            import
            type(c_ptr), value :: kernel
            type(c_ptr), value :: n
            real(c_double), intent(out) :: density
            real(c_double), intent(out) :: point_mass
        end function

        integer(c_int) function c_problem_fisher(k, out) bind(c, name='blues_problem_fisher')
            import
            real(c_double), value :: k
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_problem_gradient_squared(k, out) &
            bind(c, name='blues_problem_gradient_squared')
            import
            real(c_double), value :: k
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_problem_on_line(n, left, right, out) &
            bind(c, name='blues_problem_on_line')
            import
            type(c_ptr), value :: n
            real(c_double), value :: left
            real(c_double), value :: right
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_problem_on_interval(n, a, b, left, right, out) &
            bind(c, name='blues_problem_on_interval')
            import
            type(c_ptr), value :: n
            real(c_double), value :: a
            real(c_double), value :: b
            real(c_double), value :: left
            real(c_double), value :: right
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_problem_on_domain(n, a, b, count, z, weights, values, out) &
            bind(c, name='blues_problem_on_domain')
            import
            type(c_ptr), value :: n
            real(c_double), value :: a
            real(c_double), value :: b
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: z(*)
            real(c_double), intent(in) :: weights(*)
            real(c_double), intent(in) :: values(*)
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_problem_with_kernel(problem, kernel, out) &
            bind(c, name='blues_problem_with_kernel')
            import
            type(c_ptr), value :: problem
            type(c_ptr), value :: kernel
            type(c_ptr), intent(out) :: out
        end function

        subroutine c_problem_free(problem) bind(c, name='blues_problem_free')
            import
            type(c_ptr), value :: problem
        end subroutine

        integer(c_int) function c_problem_operator(problem, role, out) &
            bind(c, name='blues_problem_operator')
            import
            type(c_ptr), value :: problem
            integer(c_int), value :: role
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_problem_kernel(problem, out) bind(c, name='blues_problem_kernel')
            import
            type(c_ptr), value :: problem
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_solver_create(out) bind(c, name='blues_solver_create')
            import
            type(c_ptr), intent(out) :: out
        end function

        subroutine c_solver_free(solver) bind(c, name='blues_solver_free')
            import
            type(c_ptr), value :: solver
        end subroutine

        integer(c_int) function c_solver_set_tolerance(solver, tolerance) &
            bind(c, name='blues_solver_set_tolerance')
            import
            type(c_ptr), value :: solver
            real(c_double), value :: tolerance
        end function

        integer(c_int) function c_solver_set_closure(solver, closure) &
            bind(c, name='blues_solver_set_closure')
            import
            type(c_ptr), value :: solver
            integer(c_int), value :: closure
        end function

        integer(c_int) function c_solver_set_pin(solver, z, value) &
            bind(c, name='blues_solver_set_pin')
            import
            type(c_ptr), value :: solver
            real(c_double), value :: z
            real(c_double), value :: value
        end function

        integer(c_int) function c_solver_set_guess(solver, guess) &
            bind(c, name='blues_solver_set_guess')
            import
            type(c_ptr), value :: solver
            type(c_ptr), value :: guess
        end function

        integer(c_int) function c_solver_set_warm_start(solver, enabled) &
            bind(c, name='blues_solver_set_warm_start')
            import
            type(c_ptr), value :: solver
            integer(c_int), value :: enabled
        end function

        integer(c_int) function c_solver_set_max_pieces(solver, pieces) &
            bind(c, name='blues_solver_set_max_pieces')
            import
            type(c_ptr), value :: solver
            integer(c_size_t), value :: pieces
        end function

        integer(c_int) function c_solver_set_max_steps(solver, steps) &
            bind(c, name='blues_solver_set_max_steps')
            import
            type(c_ptr), value :: solver
            integer(c_size_t), value :: steps
        end function

        integer(c_int) function c_solver_set_progress(solver, progress, context) &
            bind(c, name='blues_solver_set_progress')
            import
            type(c_ptr), value :: solver
            type(c_funptr), value :: progress
            type(c_ptr), value :: context
        end function

        integer(c_int) function c_solver_set_scheme(solver, scheme) &
            bind(c, name='blues_solver_set_scheme')
            import
            type(c_ptr), value :: solver
            integer(c_int), value :: scheme
        end function

        integer(c_int) function c_solve(solver, problem, source, out) bind(c, name='blues_solve')
            import
            type(c_ptr), value :: solver
            type(c_ptr), value :: problem
            type(c_ptr), value :: source
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_solver_get_error_estimate(solver, out) &
            bind(c, name='blues_solver_get_error_estimate')
            import
            type(c_ptr), value :: solver
            real(c_double), intent(out) :: out
        end function

        integer(c_int) function c_solver_get_conditioning(solver, out) &
            bind(c, name='blues_solver_get_conditioning')
            import
            type(c_ptr), value :: solver
            real(c_double), intent(out) :: out
        end function

        integer(c_int) function c_solver_get_pieces(solver, out) &
            bind(c, name='blues_solver_get_pieces')
            import
            type(c_ptr), value :: solver
            integer(c_size_t), intent(out) :: out
        end function

        integer(c_int) function c_solver_get_steps(solver, out) &
            bind(c, name='blues_solver_get_steps')
            import
            type(c_ptr), value :: solver
            integer(c_size_t), intent(out) :: out
        end function

        integer(c_int) function c_solver_get_closure(solver, out) &
            bind(c, name='blues_solver_get_closure')
            import
            type(c_ptr), value :: solver
            integer(c_int), intent(out) :: out
        end function

        integer(c_int) function c_solver_get_scheme(solver, out) &
            bind(c, name='blues_solver_get_scheme')
            import
            type(c_ptr), value :: solver
            integer(c_int), intent(out) :: out
        end function

        integer(c_int) function c_solver_get_history(solver, order, change, residual, drift) &
            bind(c, name='blues_solver_get_history')
            import
            type(c_ptr), value :: solver
            integer(c_int), value :: order
            real(c_double), intent(out) :: change
            real(c_double), intent(out) :: residual
            real(c_double), intent(out) :: drift
        end function

        integer(c_int) function c_solver_get_best_iterate(solver, out) &
            bind(c, name='blues_solver_get_best_iterate')
            import
            type(c_ptr), value :: solver
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_model_parse(text, names, values, out) &
            bind(c, name='blues_model_parse')
            import
            character(kind=c_char), intent(in) :: text(*)
            character(kind=c_char), intent(in) :: names(*)
            real(c_double), intent(in) :: values(*)
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_model_from_vtable(vtable, arguments, text, names, values, out) &
            bind(c, name='blues_model_from_vtable')
            import
            type(c_system_vtable_t), intent(in) :: vtable
            character(kind=c_char), intent(in) :: arguments(*)
            character(kind=c_char), intent(in) :: text(*)
            character(kind=c_char), intent(in) :: names(*)
            real(c_double), intent(in) :: values(*)
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_model_with_parameters(model, names, values, out) &
            bind(c, name='blues_model_with_parameters')
            import
            type(c_ptr), value :: model
            character(kind=c_char), intent(in) :: names(*)
            real(c_double), intent(in) :: values(*)
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_model_with_function(model, name, f, out) &
            bind(c, name='blues_model_with_function')
            import
            type(c_ptr), value :: model
            character(kind=c_char), intent(in) :: name(*)
            type(c_ptr), value :: f
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_model_with_source(model, name, source, out) &
            bind(c, name='blues_model_with_source')
            import
            type(c_ptr), value :: model
            character(kind=c_char), intent(in) :: name(*)
            type(c_ptr), value :: source
            type(c_ptr), intent(out) :: out
        end function

        subroutine c_model_free(model) bind(c, name='blues_model_free')
            import
            type(c_ptr), value :: model
        end subroutine

        integer(c_int) function c_model_name_count(model, kind, out) &
            bind(c, name='blues_model_name_count')
            import
            type(c_ptr), value :: model
            integer(c_int), value :: kind
            integer(c_size_t), intent(out) :: out
        end function

        integer(c_int) function c_model_name(model, kind, name, size, buffer, length) &
            bind(c, name='blues_model_name')
            import
            type(c_ptr), value :: model
            integer(c_int), value :: kind
            integer(c_size_t), value :: name
            integer(c_size_t), value :: size
            character(kind=c_char), intent(out) :: buffer(*)
            integer(c_size_t), intent(out) :: length
        end function

        integer(c_int) function c_model_parameter(model, name, out) &
            bind(c, name='blues_model_parameter')
            import
            type(c_ptr), value :: model
            character(kind=c_char), intent(in) :: name(*)
            real(c_double), intent(out) :: out
        end function

        integer(c_int) function c_model_order(model, name, out) bind(c, name='blues_model_order')
            import
            type(c_ptr), value :: model
            character(kind=c_char), intent(in) :: name(*)
            integer(c_int), intent(out) :: out
        end function

        integer(c_int) function c_model_domain(model, a, b) bind(c, name='blues_model_domain')
            import
            type(c_ptr), value :: model
            real(c_double), intent(out) :: a
            real(c_double), intent(out) :: b
        end function

        integer(c_int) function c_model_problem(model, out) bind(c, name='blues_model_problem')
            import
            type(c_ptr), value :: model
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_model_source(model, out) bind(c, name='blues_model_source')
            import
            type(c_ptr), value :: model
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_model_solve(solver, model, out) bind(c, name='blues_model_solve')
            import
            type(c_ptr), value :: solver
            type(c_ptr), value :: model
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_model_iterate(solver, model, order, out) &
            bind(c, name='blues_model_iterate')
            import
            type(c_ptr), value :: solver
            type(c_ptr), value :: model
            integer(c_int), value :: order
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_solution_function(solution, name, out) &
            bind(c, name='blues_solution_function')
            import
            type(c_ptr), value :: solution
            character(kind=c_char), intent(in) :: name(*)
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_solution_value(solution, text, out) &
            bind(c, name='blues_solution_value')
            import
            type(c_ptr), value :: solution
            character(kind=c_char), intent(in) :: text(*)
            real(c_double), intent(out) :: out
        end function

        subroutine c_solution_free(solution) bind(c, name='blues_solution_free')
            import
            type(c_ptr), value :: solution
        end subroutine

        integer(c_int) function c_model_follow(solver, model, parameter, stop, out) &
            bind(c, name='blues_model_follow')
            import
            type(c_ptr), value :: solver
            type(c_ptr), value :: model
            character(kind=c_char), intent(in) :: parameter(*)
            real(c_double), value :: stop
            type(c_ptr), intent(out) :: out
        end function

        subroutine c_branch_free(branch) bind(c, name='blues_branch_free')
            import
            type(c_ptr), value :: branch
        end subroutine

        integer(c_int) function c_branch_ending(branch, out) bind(c, name='blues_branch_ending')
            import
            type(c_ptr), value :: branch
            integer(c_int), intent(out) :: out
        end function

        pure type(c_ptr) function c_ending_text(ending) bind(c, name='blues_ending_text')
            import
            integer(c_int), value :: ending
        end function

        integer(c_int) function c_branch_point_count(branch, out) &
            bind(c, name='blues_branch_point_count')
            import
            type(c_ptr), value :: branch
            integer(c_size_t), intent(out) :: out
        end function

        integer(c_int) function c_branch_point(branch, point, out) &
            bind(c, name='blues_branch_point')
            import
            type(c_ptr), value :: branch
            integer(c_size_t), value :: point
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_branch_fold_count(branch, out) &
            bind(c, name='blues_branch_fold_count')
            import
            type(c_ptr), value :: branch
            integer(c_size_t), intent(out) :: out
        end function

        integer(c_int) function c_branch_fold(branch, fold, out) bind(c, name='blues_branch_fold')
            import
            type(c_ptr), value :: branch
            integer(c_size_t), value :: fold
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_branch_crossing_count(branch, value, out) &
            bind(c, name='blues_branch_crossing_count')
            import
            type(c_ptr), value :: branch
            real(c_double), value :: value
            integer(c_size_t), intent(out) :: out
        end function

        integer(c_int) function c_branch_solve(solver, branch, value, crossing, out) &
            bind(c, name='blues_branch_solve')
            import
            type(c_ptr), value :: solver
            type(c_ptr), value :: branch
            real(c_double), value :: value
            integer(c_size_t), value :: crossing
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_approximate(problem, source, out) &
            bind(c, name='blues_approximate')
            import
            type(c_ptr), value :: problem
            type(c_ptr), value :: source
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_exact_source(problem, resource, out) &
            bind(c, name='blues_exact_source')
            import
            type(c_ptr), value :: problem
            type(c_ptr), value :: resource
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_residual(problem, u, out) bind(c, name='blues_residual')
            import
            type(c_ptr), value :: problem
            type(c_ptr), value :: u
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_residual_integral(problem, u, out) &
            bind(c, name='blues_residual_integral')
            import
            type(c_ptr), value :: problem
            type(c_ptr), value :: u
            real(c_double), intent(out) :: out
        end function

        integer(c_int) function c_iterate(solver, problem, source, order, out) &
            bind(c, name='blues_iterate')
            import
            type(c_ptr), value :: solver
            type(c_ptr), value :: problem
            type(c_ptr), value :: source
            integer(c_int), value :: order
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_iterate_to_tolerance(solver, problem, source, max_order, out) &
            bind(c, name='blues_iterate_to_tolerance')
            import
            type(c_ptr), value :: solver
            type(c_ptr), value :: problem
            type(c_ptr), value :: source
            integer(c_int), value :: max_order
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_edge_approximation_series(problem, width, edge, order, out) &
            bind(c, name='blues_edge_approximation_series')
            import
            type(c_ptr), value :: problem
            real(c_double), value :: width
            integer(c_int), value :: edge
            integer(c_int), value :: order
            real(c_double), intent(out) :: out(*)
        end function

        integer(c_int) function c_edge_solution_series(problem, width, edge, value, order, out) &
            bind(c, name='blues_edge_solution_series')
            import
            type(c_ptr), value :: problem
            real(c_double), value :: width
            integer(c_int), value :: edge
            real(c_double), value :: value
            integer(c_int), value :: order
            real(c_double), intent(out) :: out(*)
        end function

        integer(c_int) function c_edge_estimate(problem, width, order, out) &
            bind(c, name='blues_edge_estimate')
            import
            type(c_ptr), value :: problem
            real(c_double), value :: width
            integer(c_int), value :: order
            real(c_double), intent(out) :: out
        end function
    end interface

contains

    ! ---- Strings. Results have a computed length, because gfortran keeps the length of a
    ! deferred-length result in a static variable, which threads would share.

    pure integer function length_of(text)
        type(c_ptr), intent(in) :: text
        length_of = int(c_strlen(text))
    end function

    function from_c(text) result(string)
        type(c_ptr), intent(in) :: text
        character(length_of(text)) :: string
        character(kind=c_char), pointer :: letters(:)
        call c_f_pointer(text, letters, [len(string)])
        string = transfer(letters, string)
    end function

    pure integer function message_length()
        message_length = length_of(c_error_message())
        if (refusal_is_latest()) message_length = len_trim(refusal)
    end function

    pure logical function refusal_is_latest()
        interface
            pure integer(c_int) function c_strcmp(first, second) bind(c, name='strcmp')
                import
                type(c_ptr), value :: first
                character(kind=c_char), intent(in) :: second(*)
            end function
        end interface
        refusal_is_latest = c_strcmp(c_error_message(), marker) == 0
    end function

    ! ---- Checks that only Fortran can make

    ! Fails with this module's own message. The library is made to fail too, in a way that no other
    ! call from Fortran can: for as long as its message is that marker, ours is the latest.
    integer function refuse(code, message) result(status)
        integer, intent(in) :: code
        character(*), intent(in) :: message
        type(c_ptr) :: nothing
        refusal = message
        if (c_source_from_vtable(c_function_vtable_t(size=0), nothing) /= BLUES_OK) &
            marker = from_c(c_error_message())//c_null_char
        status = code
    end function

    integer function out_of_memory() result(status)
        status = refuse(BLUES_ERROR_MEMORY, 'out of memory; free handles that are no longer needed')
    end function

    integer function require_size(caller, name, actual, expected, purpose) result(status)
        character(*), intent(in) :: caller, name, purpose
        integer, intent(in) :: actual, expected
        character(message_size) :: message
        status = BLUES_OK
        if (actual == expected) return
        write (message, '(4a, i0, a, i0, 2a)') caller, ": '", name, "' has size ", actual, &
            '; give it size ', expected, ', one for ', purpose
        status = refuse(BLUES_ERROR_ARGUMENT, message)
    end function

    ! The library refuses an order that is negative or huge, before it writes anything.
    integer function require_series(caller, order, actual) result(status)
        character(*), intent(in) :: caller
        integer, intent(in) :: order, actual
        status = BLUES_OK
        if (order < 0 .or. order == huge(order)) return
        status = require_size(caller, 'out', actual, order + 1, 'each power from 0 to the order')
    end function

    integer function require_index(caller, name, number, total) result(status)
        character(*), intent(in) :: caller, name
        integer, intent(in) :: number
        integer, intent(in), optional :: total
        character(message_size) :: message, among
        status = BLUES_OK
        among = ''
        if (present(total)) then
            if (number >= 1 .and. number <= total) return
            write (among, '(a, i0)') ' among the ', total
        else if (number >= 1) then
            return
        end if
        write (message, '(4a, i0, 2a)') caller, ': there is no ', name, ' ', number, &
            trim(among), '; count from 1'
        status = refuse(BLUES_ERROR_ARGUMENT, message)
    end function

    integer function require_limit(caller, limit) result(status)
        character(*), intent(in) :: caller
        integer, intent(in) :: limit
        character(message_size) :: message
        status = BLUES_OK
        if (limit >= 0) return
        write (message, '(2a, i0, a)') caller, ': the limit is ', limit, &
            '; give a positive number, or 0 for the default'
        status = refuse(BLUES_ERROR_ARGUMENT, message)
    end function

    ! ---- Arguments, from Fortran to C

    ! A default integer may be wider. The library refuses the nearest value, not a wrapped one.
    pure integer(c_int) function to_c_int(number)
        integer, intent(in) :: number
        integer, parameter :: most = huge(0_c_int)
        to_c_int = int(max(-most, min(number, most)), c_int)
    end function

    integer(c_size_t) function from_zero(number)
        integer, intent(in) :: number
        from_zero = int(number, c_size_t) - 1
    end function

    integer function count_names(names) result(total)
        character(*), intent(in) :: names
        logical :: separator, inside
        integer :: i
        total = 0
        inside = .false.
        do i = 1, len(names)
            separator = lle(names(i:i), ' ') .or. names(i:i) == ','
            if (.not. (separator .or. inside)) total = total + 1
            inside = .not. separator
        end do
    end function

    integer function take_parameters(caller, names, values, c_names, c_values) result(status)
        character(*), intent(in) :: caller
        character(*), intent(in), optional :: names
        real(c_double), intent(in), optional :: values(:)
        character(:), allocatable, intent(out) :: c_names
        real(c_double), allocatable, intent(out) :: c_values(:)
        real(c_double), parameter :: not_a_number = transfer(-1_c_int64_t, 1.0_c_double)
        c_names = c_null_char
        if (present(names)) c_names = trim(names)//c_null_char
        allocate (c_values(0))
        if (present(values)) c_values = values
        status = require_size(caller, 'values', size(c_values), count_names(c_names), 'each name')
        ! The library also splits names at Unicode spaces; let it find NaN there, not stray memory.
        c_values = [c_values, spread(not_a_number, 1, len(c_names))]
    end function

    integer function make_room(length, buffer) result(status)
        integer(c_size_t), intent(in) :: length
        character(:), allocatable, intent(out) :: buffer
        allocate (character(length + 1) :: buffer, stat=status)
        if (status /= 0) status = out_of_memory()
    end function
end module

module blues
    use, intrinsic :: iso_c_binding
    use blues_internal
    implicit none
    private

    public :: BLUES_OK, BLUES_ERROR_ARGUMENT, BLUES_ERROR_MEMORY, BLUES_ERROR_SYNTAX, &
        BLUES_ERROR_UNSUPPORTED, BLUES_ERROR_NO_CLOSED_FORM, BLUES_ERROR_ILL_POSED, &
        BLUES_ERROR_NO_CONVERGENCE, BLUES_ERROR_PRECISION, BLUES_ERROR_LIMIT, &
        BLUES_ERROR_CALLBACK, BLUES_ERROR_NOT_FINITE, BLUES_ERROR_CANCELLED, BLUES_ERROR_DIVERGED
    public :: BLUES_FORM_CLOSED, BLUES_FORM_CHEBYSHEV
    public :: BLUES_LANGUAGE_LATEX, BLUES_LANGUAGE_C, BLUES_LANGUAGE_FORTRAN, &
        BLUES_LANGUAGE_PYTHON, BLUES_LANGUAGE_MATHEMATICA
    public :: BLUES_ROLE_NONLINEAR, BLUES_ROLE_LINEAR, BLUES_ROLE_RESIDUAL
    public :: BLUES_CLOSURE_NONE, BLUES_CLOSURE_UPSTREAM, BLUES_CLOSURE_TAIL, BLUES_CLOSURE_PIN
    public :: BLUES_SCHEME_AUTOMATIC, BLUES_SCHEME_PLAIN, BLUES_SCHEME_TWO_SIDED
    public :: BLUES_NAME_VARIABLE, BLUES_NAME_UNKNOWN, BLUES_NAME_CONSTANT, BLUES_NAME_PARAMETER, &
        BLUES_NAME_GIVEN
    public :: BLUES_ENDING_STOP, BLUES_ENDING_LOOP, BLUES_ENDING_UNBOUNDED, BLUES_ENDING_SINGULAR, &
        BLUES_ENDING_LIMIT
    public :: BLUES_EDGE_LEFT, BLUES_EDGE_RIGHT
    public :: blues_status_text, blues_error_message, blues_version, blues_function_parse, &
        blues_function_from_vtable, blues_function_free, blues_function_eval, blues_function_form, &
        blues_function_domain, blues_function_error_estimate, blues_function_integral, &
        blues_function_distance, blues_function_format, blues_function_piece_count, &
        blues_function_piece, blues_function_term_count, blues_function_term, blues_source_delta, &
        blues_source_corner, blues_source_step, blues_source_gaussian, blues_source_samples, &
        blues_source_parse, blues_source_from_vtable, blues_source_from_function, &
        blues_source_shift, blues_source_scale, blues_source_sum, blues_source_normalise, &
        blues_source_free, blues_source_eval, blues_source_mass, blues_source_centre, &
        blues_source_density, blues_source_point_count, blues_source_point, blues_source_format, &
        blues_operator_parse, blues_operator_from_vtable, blues_operator_identity, &
        blues_operator_constant, blues_operator_derivative, blues_operator_sum, &
        blues_operator_product, blues_operator_scale, blues_operator_free, blues_operator_order, &
        blues_operator_apply, blues_kernel_green, blues_kernel_from_function, &
        blues_kernel_from_vtable, blues_kernel_free, blues_kernel_function, blues_kernel_convolve, &
        blues_kernel_defect, blues_problem_fisher, blues_problem_gradient_squared, &
        blues_problem_on_line, blues_problem_on_interval, blues_problem_on_domain, &
        blues_problem_with_kernel, blues_problem_free, blues_problem_operator, &
        blues_problem_kernel, blues_solver_create, blues_solver_free, blues_solver_set_tolerance, &
        blues_solver_set_closure, blues_solver_set_pin, blues_solver_set_guess, &
        blues_solver_set_warm_start, blues_solver_set_max_pieces, blues_solver_set_max_steps, &
        blues_solver_set_progress, blues_solver_set_scheme, blues_solve, &
        blues_solver_get_error_estimate, blues_solver_get_conditioning, blues_solver_get_pieces, &
        blues_solver_get_steps, blues_solver_get_closure, blues_solver_get_scheme, &
        blues_solver_get_history, blues_solver_get_best_iterate, blues_model_parse, &
        blues_model_from_vtable, blues_model_with_parameters, blues_model_with_function, &
        blues_model_with_source, blues_model_free, blues_model_name_count, blues_model_name, &
        blues_model_parameter, blues_model_order, blues_model_domain, blues_model_problem, &
        blues_model_source, blues_model_solve, blues_model_iterate, blues_solution_function, &
        blues_solution_value, blues_solution_free, blues_model_follow, blues_branch_free, &
        blues_branch_ending, blues_ending_text, blues_branch_point_count, blues_branch_point, &
        blues_branch_fold_count, blues_branch_fold, blues_branch_crossing_count, &
        blues_branch_solve, blues_approximate, blues_exact_source, blues_residual, &
        blues_residual_integral, blues_iterate, blues_iterate_to_tolerance, &
        blues_edge_approximation_series, blues_edge_solution_series, blues_edge_estimate

    ! IEEE infinity as a constant, which ieee_value cannot give.
    real(c_double), parameter, public :: &
        BLUES_INFINITY = transfer(int(z'7FF0000000000000', c_int64_t), 1.0_c_double)

    ! ---- Handles. Assignment copies the reference, not the object: free each object once.

    type, public :: blues_function_t
        type(c_ptr) :: handle = c_null_ptr
    end type

    type, public :: blues_source_t
        type(c_ptr) :: handle = c_null_ptr
    end type

    type, public :: blues_operator_t
        type(c_ptr) :: handle = c_null_ptr
    end type

    type, public :: blues_kernel_t
        type(c_ptr) :: handle = c_null_ptr
    end type

    type, public :: blues_problem_t
        type(c_ptr) :: handle = c_null_ptr
    end type

    type, public :: blues_model_t
        type(c_ptr) :: handle = c_null_ptr
    end type

    type, public :: blues_solution_t
        type(c_ptr) :: handle = c_null_ptr
    end type

    type, public :: blues_branch_t
        type(c_ptr) :: handle = c_null_ptr
    end type

    type, public :: blues_solver_t
        type(c_ptr) :: handle = c_null_ptr
        type(progress_box_t), pointer, private :: box => null()
    end type

    ! ---- Callbacks. Extend a type, and keep your parameters in its components.

    ! A function, source or kernel. It is used only while the constructor runs.
    type, abstract, public :: blues_function_vtable_t
        real(c_double), allocatable :: breakpoints(:)
        real(c_double) :: support_left = 0, support_right = 0
    contains
        procedure(function_eval), deferred :: eval
    end type

    ! An operator. It is copied, and the copy lives until the last handle that needs it is freed.
    type, abstract, public :: blues_operator_vtable_t
        integer :: order = -1, degree = 0
        real(c_double), allocatable :: breakpoints(:)
    contains
        procedure(operator_eval), deferred :: eval
    end type

    ! An operator that gives its Jacobian too.
    type, abstract, extends(blues_operator_vtable_t), public :: blues_jacobian_vtable_t
    contains
        procedure(operator_jacobian), deferred :: jacobian
    end type

    ! The equations of a model. They are copied, as an operator is.
    type, abstract, public :: blues_system_vtable_t
        real(c_double), allocatable :: breakpoints(:)
    contains
        procedure(system_eval), deferred :: eval
    end type

    ! Equations that give their Jacobian too.
    type, abstract, extends(blues_system_vtable_t), public :: blues_system_jacobian_vtable_t
    contains
        procedure(system_jacobian), deferred :: jacobian
    end type

    ! A watcher of a solver's progress. It is not copied: keep it alive while it is set.
    type, abstract, public :: blues_progress_t
    contains
        procedure(progress_proceed), deferred :: proceed
    end type

    abstract interface
        ! Sets out(i) to the value at z(i).
        integer function function_eval(self, z, out) result(status)
            import
            class(blues_function_vtable_t), intent(in) :: self
            real(c_double), intent(in) :: z(:)
            real(c_double), intent(out) :: out(:)
        end function

        ! Sets out(i) to F at z(i), where u(i, j) is the j-th derivative.
        integer function operator_eval(self, z, u, out) result(status)
            import
            class(blues_operator_vtable_t), intent(in) :: self
            real(c_double), intent(in) :: z(:), u(:, 0:)
            real(c_double), intent(out) :: out(:)
        end function

        ! Sets out(i, j) to dF / du(i, j).
        integer function operator_jacobian(self, z, u, out) result(status)
            import
            class(blues_jacobian_vtable_t), intent(in) :: self
            real(c_double), intent(in) :: z(:), u(:, 0:)
            real(c_double), intent(out) :: out(:, 0:)
        end function

        ! Sets out(i, e) to equation e at z(i), where u(i, j) is argument j.
        integer function system_eval(self, z, u, out) result(status)
            import
            class(blues_system_vtable_t), intent(in) :: self
            real(c_double), intent(in) :: z(:), u(:, :)
            real(c_double), intent(out) :: out(:, :)
        end function

        ! Sets out(i, j, e), which comes as 0, to the derivative of equation e by u(i, j).
        integer function system_jacobian(self, z, u, out) result(status)
            import
            class(blues_system_jacobian_vtable_t), intent(in) :: self
            real(c_double), intent(in) :: z(:), u(:, :)
            real(c_double), intent(inout) :: out(:, :, :)
        end function

        ! True to go on, and false to cancel.
        logical function progress_proceed(self, steps, pieces, change) result(proceed)
            import
            class(blues_progress_t), intent(inout) :: self
            integer, intent(in) :: steps, pieces
            real(c_double), intent(in) :: change
        end function
    end interface

    ! These two take an array of points, or one point.
    interface blues_function_eval
        module procedure function_eval_array, function_eval_point
    end interface

    interface blues_source_eval
        module procedure source_eval_array, source_eval_point
    end interface

    ! ---- The rest of the declarations are private.

    ! A polymorphic object has no C address, so a callback's context is a box that holds it.
    type :: function_box_t
        class(blues_function_vtable_t), allocatable :: vtable
    end type

    type :: operator_box_t
        class(blues_operator_vtable_t), allocatable :: vtable
    end type

    type :: system_box_t
        class(blues_system_vtable_t), allocatable :: vtable
        integer :: equations = 0, arguments = 0
    end type

    type :: progress_box_t
        class(blues_progress_t), pointer :: progress => null()
    end type

contains

    function blues_status_text(status) result(text)
        integer, intent(in) :: status
        character(length_of(c_status_text(to_c_int(status)))) :: text
        text = from_c(c_status_text(to_c_int(status)))
    end function

    function blues_version() result(text)
        character(length_of(c_version())) :: text
        text = from_c(c_version())
    end function

    recursive integer function blues_function_parse(text, names, values, a, b, out) result(status)
        character(*), intent(in) :: text
        character(*), intent(in), optional :: names
        real(c_double), intent(in), optional :: values(:)
        real(c_double), intent(in) :: a
        real(c_double), intent(in) :: b
        type(blues_function_t), intent(inout) :: out
        character(:), allocatable :: c_names
        real(c_double), allocatable :: c_values(:)
        status = take_parameters('blues_function_parse', names, values, c_names, c_values)
        if (status == BLUES_OK) status = c_function_parse(trim(text)//c_null_char, c_names, &
            c_values, a, b, out%handle)
        if (status /= BLUES_OK) out%handle = c_null_ptr
    end function

    impure elemental subroutine blues_function_free(f)
        type(blues_function_t), intent(inout) :: f
        call c_function_free(f%handle)
        f%handle = c_null_ptr
    end subroutine

    recursive integer function function_eval_array(f, derivative, z, out) result(status)
        type(blues_function_t), intent(in) :: f
        integer, intent(in) :: derivative
        real(c_double), intent(in) :: z(:)
        real(c_double), intent(out) :: out(:)
        status = require_size('blues_function_eval', 'out', size(out), size(z), 'each z')
        if (status == BLUES_OK) status = c_function_eval(f%handle, to_c_int(derivative), size(z, &
            kind=c_size_t), z, out)
    end function

    recursive integer function function_eval_point(f, derivative, z, out) result(status)
        type(blues_function_t), intent(in) :: f
        integer, intent(in) :: derivative
        real(c_double), intent(in) :: z
        real(c_double), intent(out) :: out
        real(c_double) :: c_out(1)
        status = function_eval_array(f, derivative, [z], c_out)
        if (status == BLUES_OK) out = c_out(1)
    end function

    recursive integer function blues_function_form(f, out) result(status)
        type(blues_function_t), intent(in) :: f
        integer, intent(out) :: out
        integer(c_int) :: c_out
        status = c_function_form(f%handle, c_out)
        if (status == BLUES_OK) out = int(c_out)
    end function

    recursive integer function blues_function_domain(f, a, b) result(status)
        type(blues_function_t), intent(in) :: f
        real(c_double), intent(out) :: a
        real(c_double), intent(out) :: b
        status = c_function_domain(f%handle, a, b)
    end function

    recursive integer function blues_function_error_estimate(f, out) result(status)
        type(blues_function_t), intent(in) :: f
        real(c_double), intent(out) :: out
        status = c_function_error_estimate(f%handle, out)
    end function

    recursive integer function blues_function_integral(f, a, b, out) result(status)
        type(blues_function_t), intent(in) :: f
        real(c_double), intent(in) :: a
        real(c_double), intent(in) :: b
        real(c_double), intent(out) :: out
        status = c_function_integral(f%handle, a, b, out)
    end function

    recursive integer function blues_function_distance(f, g, out) result(status)
        type(blues_function_t), intent(in) :: f
        type(blues_function_t), intent(in), optional :: g
        real(c_double), intent(out) :: out
        type(c_ptr) :: c_g
        c_g = c_null_ptr
        if (present(g)) c_g = g%handle
        status = c_function_distance(f%handle, c_g, out)
    end function

    recursive integer function blues_function_format(f, language, name, digits, text) result(status)
        type(blues_function_t), intent(in) :: f
        integer, intent(in) :: language
        character(*), intent(in) :: name
        integer, intent(in) :: digits
        character(:), allocatable, intent(out) :: text
        character(:), allocatable :: c_buffer
        integer(c_size_t) :: c_length
        text = ''
        c_buffer = c_null_char
        status = c_function_format(f%handle, to_c_int(language), trim(name)//c_null_char, &
            to_c_int(digits), len(c_buffer, c_size_t), c_buffer, c_length)
        if (status == BLUES_OK) status = make_room(c_length, c_buffer)
        if (status == BLUES_OK) status = c_function_format(f%handle, to_c_int(language), &
            trim(name)//c_null_char, to_c_int(digits), len(c_buffer, c_size_t), c_buffer, c_length)
        if (status == BLUES_OK) text = c_buffer(:c_length)
    end function

    recursive integer function blues_function_piece_count(f, out) result(status)
        type(blues_function_t), intent(in) :: f
        integer, intent(out) :: out
        integer(c_size_t) :: c_out
        status = c_function_piece_count(f%handle, c_out)
        if (status == BLUES_OK) out = int(c_out)
    end function

    recursive integer function blues_function_piece(f, piece, a, b) result(status)
        type(blues_function_t), intent(in) :: f
        integer, intent(in) :: piece
        real(c_double), intent(out) :: a
        real(c_double), intent(out) :: b
        integer :: piece_count
        status = blues_function_piece_count(f, piece_count)
        if (status == BLUES_OK) status = require_index('blues_function_piece', 'piece', piece, &
            piece_count)
        if (status == BLUES_OK) status = c_function_piece(f%handle, from_zero(piece), a, b)
    end function

    recursive integer function blues_function_term_count(f, piece, out) result(status)
        type(blues_function_t), intent(in) :: f
        integer, intent(in) :: piece
        integer, intent(out) :: out
        integer :: piece_count
        integer(c_size_t) :: c_out
        status = blues_function_piece_count(f, piece_count)
        if (status == BLUES_OK) status = require_index('blues_function_term_count', 'piece', &
            piece, piece_count)
        if (status == BLUES_OK) status = c_function_term_count(f%handle, from_zero(piece), c_out)
        if (status == BLUES_OK) out = int(c_out)
    end function

    recursive integer function blues_function_term(f, piece, term, anchor, power, rate, frequency, &
        cosine, sine) result(status)
        type(blues_function_t), intent(in) :: f
        integer, intent(in) :: piece
        integer, intent(in) :: term
        real(c_double), intent(out) :: anchor
        integer, intent(out) :: power
        real(c_double), intent(out) :: rate
        real(c_double), intent(out) :: frequency
        real(c_double), intent(out) :: cosine
        real(c_double), intent(out) :: sine
        integer :: piece_count
        integer :: term_count
        integer(c_int) :: c_power
        status = blues_function_piece_count(f, piece_count)
        if (status == BLUES_OK) status = require_index('blues_function_term', 'piece', piece, &
            piece_count)
        if (status == BLUES_OK) status = blues_function_term_count(f, piece, term_count)
        if (status == BLUES_OK) status = require_index('blues_function_term', 'term', term, &
            term_count)
        if (status == BLUES_OK) status = c_function_term(f%handle, from_zero(piece), &
            from_zero(term), anchor, c_power, rate, frequency, cosine, sine)
        if (status == BLUES_OK) power = int(c_power)
    end function

    recursive integer function blues_source_delta(out) result(status)
        type(blues_source_t), intent(inout) :: out
        status = c_source_delta(out%handle)
    end function

    recursive integer function blues_source_corner(decay_length, out) result(status)
        real(c_double), intent(in) :: decay_length
        type(blues_source_t), intent(inout) :: out
        status = c_source_corner(decay_length, out%handle)
    end function

    recursive integer function blues_source_step(width, out) result(status)
        real(c_double), intent(in) :: width
        type(blues_source_t), intent(inout) :: out
        status = c_source_step(width, out%handle)
    end function

    recursive integer function blues_source_gaussian(deviation, out) result(status)
        real(c_double), intent(in) :: deviation
        type(blues_source_t), intent(inout) :: out
        status = c_source_gaussian(deviation, out%handle)
    end function

    recursive integer function blues_source_samples(z, values, out) result(status)
        real(c_double), intent(in) :: z(:)
        real(c_double), intent(in) :: values(:)
        type(blues_source_t), intent(inout) :: out
        status = require_size('blues_source_samples', 'values', size(values), size(z), 'each z')
        if (status == BLUES_OK) status = c_source_samples(size(z, kind=c_size_t), z, values, &
            out%handle)
        if (status /= BLUES_OK) out%handle = c_null_ptr
    end function

    recursive integer function blues_source_parse(text, names, values, out) result(status)
        character(*), intent(in) :: text
        character(*), intent(in), optional :: names
        real(c_double), intent(in), optional :: values(:)
        type(blues_source_t), intent(inout) :: out
        character(:), allocatable :: c_names
        real(c_double), allocatable :: c_values(:)
        status = take_parameters('blues_source_parse', names, values, c_names, c_values)
        if (status == BLUES_OK) status = c_source_parse(trim(text)//c_null_char, c_names, &
            c_values, out%handle)
        if (status /= BLUES_OK) out%handle = c_null_ptr
    end function

    recursive integer function blues_source_from_function(density, out) result(status)
        type(blues_function_t), intent(in) :: density
        type(blues_source_t), intent(inout) :: out
        status = c_source_from_function(density%handle, out%handle)
    end function

    recursive integer function blues_source_shift(source, distance, out) result(status)
        type(blues_source_t), intent(in) :: source
        real(c_double), intent(in) :: distance
        type(blues_source_t), intent(inout) :: out
        status = c_source_shift(source%handle, distance, out%handle)
    end function

    recursive integer function blues_source_scale(source, factor, out) result(status)
        type(blues_source_t), intent(in) :: source
        real(c_double), intent(in) :: factor
        type(blues_source_t), intent(inout) :: out
        status = c_source_scale(source%handle, factor, out%handle)
    end function

    recursive integer function blues_source_sum(first, second, out) result(status)
        type(blues_source_t), intent(in) :: first
        type(blues_source_t), intent(in) :: second
        type(blues_source_t), intent(inout) :: out
        status = c_source_sum(first%handle, second%handle, out%handle)
    end function

    recursive integer function blues_source_normalise(source, out) result(status)
        type(blues_source_t), intent(in) :: source
        type(blues_source_t), intent(inout) :: out
        status = c_source_normalise(source%handle, out%handle)
    end function

    impure elemental subroutine blues_source_free(source)
        type(blues_source_t), intent(inout) :: source
        call c_source_free(source%handle)
        source%handle = c_null_ptr
    end subroutine

    recursive integer function source_eval_array(source, z, out) result(status)
        type(blues_source_t), intent(in) :: source
        real(c_double), intent(in) :: z(:)
        real(c_double), intent(out) :: out(:)
        status = require_size('blues_source_eval', 'out', size(out), size(z), 'each z')
        if (status == BLUES_OK) status = c_source_eval(source%handle, size(z, kind=c_size_t), z, &
            out)
    end function

    recursive integer function source_eval_point(source, z, out) result(status)
        type(blues_source_t), intent(in) :: source
        real(c_double), intent(in) :: z
        real(c_double), intent(out) :: out
        real(c_double) :: c_out(1)
        status = source_eval_array(source, [z], c_out)
        if (status == BLUES_OK) out = c_out(1)
    end function

    recursive integer function blues_source_mass(source, out) result(status)
        type(blues_source_t), intent(in) :: source
        real(c_double), intent(out) :: out
        status = c_source_mass(source%handle, out)
    end function

    recursive integer function blues_source_centre(source, out) result(status)
        type(blues_source_t), intent(in) :: source
        real(c_double), intent(out) :: out
        status = c_source_centre(source%handle, out)
    end function

    recursive integer function blues_source_density(source, out) result(status)
        type(blues_source_t), intent(in) :: source
        type(blues_function_t), intent(inout) :: out
        status = c_source_density(source%handle, out%handle)
    end function

    recursive integer function blues_source_point_count(source, out) result(status)
        type(blues_source_t), intent(in) :: source
        integer, intent(out) :: out
        integer(c_size_t) :: c_out
        status = c_source_point_count(source%handle, c_out)
        if (status == BLUES_OK) out = int(c_out)
    end function

    recursive integer function blues_source_point(source, point, z, mass) result(status)
        type(blues_source_t), intent(in) :: source
        integer, intent(in) :: point
        real(c_double), intent(out) :: z
        real(c_double), intent(out) :: mass
        integer :: point_count
        status = blues_source_point_count(source, point_count)
        if (status == BLUES_OK) status = require_index('blues_source_point', 'point', point, &
            point_count)
        if (status == BLUES_OK) status = c_source_point(source%handle, from_zero(point), z, mass)
    end function

    recursive integer function blues_source_format(source, language, name, digits, text) &
        result(status)
        type(blues_source_t), intent(in) :: source
        integer, intent(in) :: language
        character(*), intent(in) :: name
        integer, intent(in) :: digits
        character(:), allocatable, intent(out) :: text
        character(:), allocatable :: c_buffer
        integer(c_size_t) :: c_length
        text = ''
        c_buffer = c_null_char
        status = c_source_format(source%handle, to_c_int(language), trim(name)//c_null_char, &
            to_c_int(digits), len(c_buffer, c_size_t), c_buffer, c_length)
        if (status == BLUES_OK) status = make_room(c_length, c_buffer)
        if (status == BLUES_OK) status = c_source_format(source%handle, to_c_int(language), &
            trim(name)//c_null_char, to_c_int(digits), len(c_buffer, c_size_t), c_buffer, c_length)
        if (status == BLUES_OK) text = c_buffer(:c_length)
    end function

    recursive integer function blues_operator_parse(text, names, values, out) result(status)
        character(*), intent(in) :: text
        character(*), intent(in), optional :: names
        real(c_double), intent(in), optional :: values(:)
        type(blues_operator_t), intent(inout) :: out
        character(:), allocatable :: c_names
        real(c_double), allocatable :: c_values(:)
        status = take_parameters('blues_operator_parse', names, values, c_names, c_values)
        if (status == BLUES_OK) status = c_operator_parse(trim(text)//c_null_char, c_names, &
            c_values, out%handle)
        if (status /= BLUES_OK) out%handle = c_null_ptr
    end function

    recursive integer function blues_operator_identity(out) result(status)
        type(blues_operator_t), intent(inout) :: out
        status = c_operator_identity(out%handle)
    end function

    recursive integer function blues_operator_constant(value, out) result(status)
        real(c_double), intent(in) :: value
        type(blues_operator_t), intent(inout) :: out
        status = c_operator_constant(value, out%handle)
    end function

    recursive integer function blues_operator_derivative(op, order, out) result(status)
        type(blues_operator_t), intent(in) :: op
        integer, intent(in) :: order
        type(blues_operator_t), intent(inout) :: out
        status = c_operator_derivative(op%handle, to_c_int(order), out%handle)
    end function

    recursive integer function blues_operator_sum(first, second, out) result(status)
        type(blues_operator_t), intent(in) :: first
        type(blues_operator_t), intent(in) :: second
        type(blues_operator_t), intent(inout) :: out
        status = c_operator_sum(first%handle, second%handle, out%handle)
    end function

    recursive integer function blues_operator_product(first, second, out) result(status)
        type(blues_operator_t), intent(in) :: first
        type(blues_operator_t), intent(in) :: second
        type(blues_operator_t), intent(inout) :: out
        status = c_operator_product(first%handle, second%handle, out%handle)
    end function

    recursive integer function blues_operator_scale(op, factor, out) result(status)
        type(blues_operator_t), intent(in) :: op
        real(c_double), intent(in) :: factor
        type(blues_operator_t), intent(inout) :: out
        status = c_operator_scale(op%handle, factor, out%handle)
    end function

    impure elemental subroutine blues_operator_free(op)
        type(blues_operator_t), intent(inout) :: op
        call c_operator_free(op%handle)
        op%handle = c_null_ptr
    end subroutine

    recursive integer function blues_operator_order(op, out) result(status)
        type(blues_operator_t), intent(in) :: op
        integer, intent(out) :: out
        integer(c_int) :: c_out
        status = c_operator_order(op%handle, c_out)
        if (status == BLUES_OK) out = int(c_out)
    end function

    recursive integer function blues_operator_apply(op, u, out) result(status)
        type(blues_operator_t), intent(in) :: op
        type(blues_function_t), intent(in) :: u
        type(blues_source_t), intent(inout) :: out
        status = c_operator_apply(op%handle, u%handle, out%handle)
    end function

    recursive integer function blues_kernel_green(linear, out) result(status)
        type(blues_operator_t), intent(in) :: linear
        type(blues_kernel_t), intent(inout) :: out
        status = c_kernel_green(linear%handle, out%handle)
    end function

    recursive integer function blues_kernel_from_function(b, out) result(status)
        type(blues_function_t), intent(in) :: b
        type(blues_kernel_t), intent(inout) :: out
        status = c_kernel_from_function(b%handle, out%handle)
    end function

    impure elemental subroutine blues_kernel_free(kernel)
        type(blues_kernel_t), intent(inout) :: kernel
        call c_kernel_free(kernel%handle)
        kernel%handle = c_null_ptr
    end subroutine

    recursive integer function blues_kernel_function(kernel, out) result(status)
        type(blues_kernel_t), intent(in) :: kernel
        type(blues_function_t), intent(inout) :: out
        status = c_kernel_function(kernel%handle, out%handle)
    end function

    recursive integer function blues_kernel_convolve(kernel, source, out) result(status)
        type(blues_kernel_t), intent(in) :: kernel
        type(blues_source_t), intent(in), optional :: source
        type(blues_function_t), intent(inout) :: out
        type(c_ptr) :: c_source
        c_source = c_null_ptr
        if (present(source)) c_source = source%handle
        status = c_kernel_convolve(kernel%handle, c_source, out%handle)
    end function

    recursive integer function blues_kernel_defect(kernel, n, density, point_mass) result(status)
        type(blues_kernel_t), intent(in) :: kernel
        type(blues_operator_t), intent(in) :: n
        real(c_double), intent(out) :: density
        real(c_double), intent(out) :: point_mass
        status = c_kernel_defect(kernel%handle, n%handle, density, point_mass)
    end function

    recursive integer function blues_problem_fisher(k, out) result(status)
        real(c_double), intent(in) :: k
        type(blues_problem_t), intent(inout) :: out
        status = c_problem_fisher(k, out%handle)
    end function

    recursive integer function blues_problem_gradient_squared(k, out) result(status)
        real(c_double), intent(in) :: k
        type(blues_problem_t), intent(inout) :: out
        status = c_problem_gradient_squared(k, out%handle)
    end function

    recursive integer function blues_problem_on_line(n, left, right, out) result(status)
        type(blues_operator_t), intent(in) :: n
        real(c_double), intent(in) :: left
        real(c_double), intent(in) :: right
        type(blues_problem_t), intent(inout) :: out
        status = c_problem_on_line(n%handle, left, right, out%handle)
    end function

    recursive integer function blues_problem_on_interval(n, a, b, left, right, out) result(status)
        type(blues_operator_t), intent(in) :: n
        real(c_double), intent(in) :: a
        real(c_double), intent(in) :: b
        real(c_double), intent(in) :: left
        real(c_double), intent(in) :: right
        type(blues_problem_t), intent(inout) :: out
        status = c_problem_on_interval(n%handle, a, b, left, right, out%handle)
    end function

    recursive integer function blues_problem_with_kernel(problem, kernel, out) result(status)
        type(blues_problem_t), intent(in) :: problem
        type(blues_kernel_t), intent(in) :: kernel
        type(blues_problem_t), intent(inout) :: out
        status = c_problem_with_kernel(problem%handle, kernel%handle, out%handle)
    end function

    impure elemental subroutine blues_problem_free(problem)
        type(blues_problem_t), intent(inout) :: problem
        call c_problem_free(problem%handle)
        problem%handle = c_null_ptr
    end subroutine

    recursive integer function blues_problem_operator(problem, role, out) result(status)
        type(blues_problem_t), intent(in) :: problem
        integer, intent(in) :: role
        type(blues_operator_t), intent(inout) :: out
        status = c_problem_operator(problem%handle, to_c_int(role), out%handle)
    end function

    recursive integer function blues_problem_kernel(problem, out) result(status)
        type(blues_problem_t), intent(in) :: problem
        type(blues_kernel_t), intent(inout) :: out
        status = c_problem_kernel(problem%handle, out%handle)
    end function

    recursive integer function blues_solver_set_tolerance(solver, tolerance) result(status)
        type(blues_solver_t), intent(inout) :: solver
        real(c_double), intent(in) :: tolerance
        status = c_solver_set_tolerance(solver%handle, tolerance)
    end function

    recursive integer function blues_solver_set_closure(solver, closure) result(status)
        type(blues_solver_t), intent(inout) :: solver
        integer, intent(in) :: closure
        status = c_solver_set_closure(solver%handle, to_c_int(closure))
    end function

    recursive integer function blues_solver_set_pin(solver, z, value) result(status)
        type(blues_solver_t), intent(inout) :: solver
        real(c_double), intent(in) :: z
        real(c_double), intent(in) :: value
        status = c_solver_set_pin(solver%handle, z, value)
    end function

    recursive integer function blues_solver_set_guess(solver, guess) result(status)
        type(blues_solver_t), intent(inout) :: solver
        type(blues_function_t), intent(in), optional :: guess
        type(c_ptr) :: c_guess
        c_guess = c_null_ptr
        if (present(guess)) c_guess = guess%handle
        status = c_solver_set_guess(solver%handle, c_guess)
    end function

    recursive integer function blues_solver_set_warm_start(solver, enabled) result(status)
        type(blues_solver_t), intent(inout) :: solver
        logical, intent(in) :: enabled
        status = c_solver_set_warm_start(solver%handle, merge(1_c_int, 0_c_int, enabled))
    end function

    recursive integer function blues_solver_set_max_pieces(solver, pieces) result(status)
        type(blues_solver_t), intent(inout) :: solver
        integer, intent(in) :: pieces
        status = require_limit('blues_solver_set_max_pieces', pieces)
        if (status == BLUES_OK) status = c_solver_set_max_pieces(solver%handle, int(pieces, &
            c_size_t))
    end function

    recursive integer function blues_solver_set_max_steps(solver, steps) result(status)
        type(blues_solver_t), intent(inout) :: solver
        integer, intent(in) :: steps
        status = require_limit('blues_solver_set_max_steps', steps)
        if (status == BLUES_OK) status = c_solver_set_max_steps(solver%handle, int(steps, c_size_t))
    end function

    recursive integer function blues_solver_set_scheme(solver, scheme) result(status)
        type(blues_solver_t), intent(inout) :: solver
        integer, intent(in) :: scheme
        status = c_solver_set_scheme(solver%handle, to_c_int(scheme))
    end function

    recursive integer function blues_solve(solver, problem, source, out) result(status)
        type(blues_solver_t), intent(inout), optional :: solver
        type(blues_problem_t), intent(in) :: problem
        type(blues_source_t), intent(in), optional :: source
        type(blues_function_t), intent(inout) :: out
        type(c_ptr) :: c_solver
        type(c_ptr) :: c_source
        c_solver = c_null_ptr
        if (present(solver)) c_solver = solver%handle
        c_source = c_null_ptr
        if (present(source)) c_source = source%handle
        status = c_solve(c_solver, problem%handle, c_source, out%handle)
    end function

    recursive integer function blues_solver_get_error_estimate(solver, out) result(status)
        type(blues_solver_t), intent(in) :: solver
        real(c_double), intent(out) :: out
        status = c_solver_get_error_estimate(solver%handle, out)
    end function

    recursive integer function blues_solver_get_conditioning(solver, out) result(status)
        type(blues_solver_t), intent(in) :: solver
        real(c_double), intent(out) :: out
        status = c_solver_get_conditioning(solver%handle, out)
    end function

    recursive integer function blues_solver_get_pieces(solver, out) result(status)
        type(blues_solver_t), intent(in) :: solver
        integer, intent(out) :: out
        integer(c_size_t) :: c_out
        status = c_solver_get_pieces(solver%handle, c_out)
        if (status == BLUES_OK) out = int(c_out)
    end function

    recursive integer function blues_solver_get_steps(solver, out) result(status)
        type(blues_solver_t), intent(in) :: solver
        integer, intent(out) :: out
        integer(c_size_t) :: c_out
        status = c_solver_get_steps(solver%handle, c_out)
        if (status == BLUES_OK) out = int(c_out)
    end function

    recursive integer function blues_solver_get_closure(solver, out) result(status)
        type(blues_solver_t), intent(in) :: solver
        integer, intent(out) :: out
        integer(c_int) :: c_out
        status = c_solver_get_closure(solver%handle, c_out)
        if (status == BLUES_OK) out = int(c_out)
    end function

    recursive integer function blues_solver_get_scheme(solver, out) result(status)
        type(blues_solver_t), intent(in) :: solver
        integer, intent(out) :: out
        integer(c_int) :: c_out
        status = c_solver_get_scheme(solver%handle, c_out)
        if (status == BLUES_OK) out = int(c_out)
    end function

    recursive integer function blues_solver_get_history(solver, order, change, residual, drift) &
        result(status)
        type(blues_solver_t), intent(in) :: solver
        integer, intent(in) :: order
        real(c_double), intent(out), optional :: change
        real(c_double), intent(out), optional :: residual
        real(c_double), intent(out), optional :: drift
        real(c_double) :: c_change
        real(c_double) :: c_residual
        real(c_double) :: c_drift
        status = c_solver_get_history(solver%handle, to_c_int(order), c_change, c_residual, c_drift)
        if (status == BLUES_OK .and. present(change)) change = c_change
        if (status == BLUES_OK .and. present(residual)) residual = c_residual
        if (status == BLUES_OK .and. present(drift)) drift = c_drift
    end function

    recursive integer function blues_solver_get_best_iterate(solver, out) result(status)
        type(blues_solver_t), intent(in) :: solver
        type(blues_function_t), intent(inout) :: out
        status = c_solver_get_best_iterate(solver%handle, out%handle)
    end function

    recursive integer function blues_model_parse(text, names, values, out) result(status)
        character(*), intent(in) :: text
        character(*), intent(in), optional :: names
        real(c_double), intent(in), optional :: values(:)
        type(blues_model_t), intent(inout) :: out
        character(:), allocatable :: c_names
        real(c_double), allocatable :: c_values(:)
        status = take_parameters('blues_model_parse', names, values, c_names, c_values)
        if (status == BLUES_OK) status = c_model_parse(trim(text)//c_null_char, c_names, c_values, &
            out%handle)
        if (status /= BLUES_OK) out%handle = c_null_ptr
    end function

    recursive integer function blues_model_with_parameters(model, names, values, out) result(status)
        type(blues_model_t), intent(in) :: model
        character(*), intent(in), optional :: names
        real(c_double), intent(in), optional :: values(:)
        type(blues_model_t), intent(inout) :: out
        character(:), allocatable :: c_names
        real(c_double), allocatable :: c_values(:)
        status = take_parameters('blues_model_with_parameters', names, values, c_names, c_values)
        if (status == BLUES_OK) status = c_model_with_parameters(model%handle, c_names, c_values, &
            out%handle)
        if (status /= BLUES_OK) out%handle = c_null_ptr
    end function

    recursive integer function blues_model_with_function(model, name, f, out) result(status)
        type(blues_model_t), intent(in) :: model
        character(*), intent(in) :: name
        type(blues_function_t), intent(in) :: f
        type(blues_model_t), intent(inout) :: out
        status = c_model_with_function(model%handle, trim(name)//c_null_char, f%handle, out%handle)
    end function

    recursive integer function blues_model_with_source(model, name, source, out) result(status)
        type(blues_model_t), intent(in) :: model
        character(*), intent(in) :: name
        type(blues_source_t), intent(in), optional :: source
        type(blues_model_t), intent(inout) :: out
        type(c_ptr) :: c_source
        c_source = c_null_ptr
        if (present(source)) c_source = source%handle
        status = c_model_with_source(model%handle, trim(name)//c_null_char, c_source, out%handle)
    end function

    impure elemental subroutine blues_model_free(model)
        type(blues_model_t), intent(inout) :: model
        call c_model_free(model%handle)
        model%handle = c_null_ptr
    end subroutine

    recursive integer function blues_model_name_count(model, kind, out) result(status)
        type(blues_model_t), intent(in) :: model
        integer, intent(in) :: kind
        integer, intent(out) :: out
        integer(c_size_t) :: c_out
        status = c_model_name_count(model%handle, to_c_int(kind), c_out)
        if (status == BLUES_OK) out = int(c_out)
    end function

    recursive integer function blues_model_name(model, kind, name, text) result(status)
        type(blues_model_t), intent(in) :: model
        integer, intent(in) :: kind
        integer, intent(in) :: name
        character(:), allocatable, intent(out) :: text
        integer :: name_count
        character(:), allocatable :: c_buffer
        integer(c_size_t) :: c_length
        text = ''
        c_buffer = c_null_char
        status = blues_model_name_count(model, kind, name_count)
        if (status == BLUES_OK) status = require_index('blues_model_name', 'name', name, name_count)
        if (status == BLUES_OK) status = c_model_name(model%handle, to_c_int(kind), &
            from_zero(name), len(c_buffer, c_size_t), c_buffer, c_length)
        if (status == BLUES_OK) status = make_room(c_length, c_buffer)
        if (status == BLUES_OK) status = c_model_name(model%handle, to_c_int(kind), &
            from_zero(name), len(c_buffer, c_size_t), c_buffer, c_length)
        if (status == BLUES_OK) text = c_buffer(:c_length)
    end function

    recursive integer function blues_model_parameter(model, name, out) result(status)
        type(blues_model_t), intent(in) :: model
        character(*), intent(in) :: name
        real(c_double), intent(out) :: out
        status = c_model_parameter(model%handle, trim(name)//c_null_char, out)
    end function

    recursive integer function blues_model_order(model, name, out) result(status)
        type(blues_model_t), intent(in) :: model
        character(*), intent(in) :: name
        integer, intent(out) :: out
        integer(c_int) :: c_out
        status = c_model_order(model%handle, trim(name)//c_null_char, c_out)
        if (status == BLUES_OK) out = int(c_out)
    end function

    recursive integer function blues_model_domain(model, a, b) result(status)
        type(blues_model_t), intent(in) :: model
        real(c_double), intent(out) :: a
        real(c_double), intent(out) :: b
        status = c_model_domain(model%handle, a, b)
    end function

    recursive integer function blues_model_problem(model, out) result(status)
        type(blues_model_t), intent(in) :: model
        type(blues_problem_t), intent(inout) :: out
        status = c_model_problem(model%handle, out%handle)
    end function

    recursive integer function blues_model_source(model, out) result(status)
        type(blues_model_t), intent(in) :: model
        type(blues_source_t), intent(inout) :: out
        status = c_model_source(model%handle, out%handle)
    end function

    recursive integer function blues_model_solve(solver, model, out) result(status)
        type(blues_solver_t), intent(inout), optional :: solver
        type(blues_model_t), intent(in) :: model
        type(blues_solution_t), intent(inout) :: out
        type(c_ptr) :: c_solver
        c_solver = c_null_ptr
        if (present(solver)) c_solver = solver%handle
        status = c_model_solve(c_solver, model%handle, out%handle)
    end function

    recursive integer function blues_model_iterate(solver, model, order, out) result(status)
        type(blues_solver_t), intent(inout), optional :: solver
        type(blues_model_t), intent(in) :: model
        integer, intent(in) :: order
        type(blues_solution_t), intent(inout) :: out
        type(c_ptr) :: c_solver
        c_solver = c_null_ptr
        if (present(solver)) c_solver = solver%handle
        status = c_model_iterate(c_solver, model%handle, to_c_int(order), out%handle)
    end function

    recursive integer function blues_solution_function(solution, name, out) result(status)
        type(blues_solution_t), intent(in) :: solution
        character(*), intent(in) :: name
        type(blues_function_t), intent(inout) :: out
        status = c_solution_function(solution%handle, trim(name)//c_null_char, out%handle)
    end function

    recursive integer function blues_solution_value(solution, text, out) result(status)
        type(blues_solution_t), intent(in) :: solution
        character(*), intent(in) :: text
        real(c_double), intent(out) :: out
        status = c_solution_value(solution%handle, trim(text)//c_null_char, out)
    end function

    impure elemental subroutine blues_solution_free(solution)
        type(blues_solution_t), intent(inout) :: solution
        call c_solution_free(solution%handle)
        solution%handle = c_null_ptr
    end subroutine

    recursive integer function blues_model_follow(solver, model, parameter, stop, out) &
        result(status)
        type(blues_solver_t), intent(inout), optional :: solver
        type(blues_model_t), intent(in) :: model
        character(*), intent(in) :: parameter
        real(c_double), intent(in) :: stop
        type(blues_branch_t), intent(inout) :: out
        type(c_ptr) :: c_solver
        c_solver = c_null_ptr
        if (present(solver)) c_solver = solver%handle
        status = c_model_follow(c_solver, model%handle, trim(parameter)//c_null_char, stop, &
            out%handle)
    end function

    impure elemental subroutine blues_branch_free(branch)
        type(blues_branch_t), intent(inout) :: branch
        call c_branch_free(branch%handle)
        branch%handle = c_null_ptr
    end subroutine

    recursive integer function blues_branch_ending(branch, out) result(status)
        type(blues_branch_t), intent(in) :: branch
        integer, intent(out) :: out
        integer(c_int) :: c_out
        status = c_branch_ending(branch%handle, c_out)
        if (status == BLUES_OK) out = int(c_out)
    end function

    function blues_ending_text(ending) result(text)
        integer, intent(in) :: ending
        character(length_of(c_ending_text(to_c_int(ending)))) :: text
        text = from_c(c_ending_text(to_c_int(ending)))
    end function

    recursive integer function blues_branch_point_count(branch, out) result(status)
        type(blues_branch_t), intent(in) :: branch
        integer, intent(out) :: out
        integer(c_size_t) :: c_out
        status = c_branch_point_count(branch%handle, c_out)
        if (status == BLUES_OK) out = int(c_out)
    end function

    recursive integer function blues_branch_point(branch, point, out) result(status)
        type(blues_branch_t), intent(in) :: branch
        integer, intent(in) :: point
        type(blues_solution_t), intent(inout) :: out
        integer :: point_count
        status = blues_branch_point_count(branch, point_count)
        if (status == BLUES_OK) status = require_index('blues_branch_point', 'point', point, &
            point_count)
        if (status == BLUES_OK) status = c_branch_point(branch%handle, from_zero(point), out%handle)
        if (status /= BLUES_OK) out%handle = c_null_ptr
    end function

    recursive integer function blues_branch_fold_count(branch, out) result(status)
        type(blues_branch_t), intent(in) :: branch
        integer, intent(out) :: out
        integer(c_size_t) :: c_out
        status = c_branch_fold_count(branch%handle, c_out)
        if (status == BLUES_OK) out = int(c_out)
    end function

    recursive integer function blues_branch_fold(branch, fold, out) result(status)
        type(blues_branch_t), intent(in) :: branch
        integer, intent(in) :: fold
        type(blues_solution_t), intent(inout) :: out
        integer :: fold_count
        status = blues_branch_fold_count(branch, fold_count)
        if (status == BLUES_OK) status = require_index('blues_branch_fold', 'fold', fold, &
            fold_count)
        if (status == BLUES_OK) status = c_branch_fold(branch%handle, from_zero(fold), out%handle)
        if (status /= BLUES_OK) out%handle = c_null_ptr
    end function

    recursive integer function blues_branch_crossing_count(branch, value, out) result(status)
        type(blues_branch_t), intent(in) :: branch
        real(c_double), intent(in) :: value
        integer, intent(out) :: out
        integer(c_size_t) :: c_out
        status = c_branch_crossing_count(branch%handle, value, c_out)
        if (status == BLUES_OK) out = int(c_out)
    end function

    recursive integer function blues_branch_solve(solver, branch, value, crossing, out) &
        result(status)
        type(blues_solver_t), intent(inout), optional :: solver
        type(blues_branch_t), intent(in) :: branch
        real(c_double), intent(in) :: value
        integer, intent(in) :: crossing
        type(blues_solution_t), intent(inout) :: out
        type(c_ptr) :: c_solver
        c_solver = c_null_ptr
        if (present(solver)) c_solver = solver%handle
        status = require_index('blues_branch_solve', 'crossing', crossing)
        if (status == BLUES_OK) status = c_branch_solve(c_solver, branch%handle, value, &
            from_zero(crossing), out%handle)
        if (status /= BLUES_OK) out%handle = c_null_ptr
    end function

    recursive integer function blues_approximate(problem, source, out) result(status)
        type(blues_problem_t), intent(in) :: problem
        type(blues_source_t), intent(in), optional :: source
        type(blues_function_t), intent(inout) :: out
        type(c_ptr) :: c_source
        c_source = c_null_ptr
        if (present(source)) c_source = source%handle
        status = c_approximate(problem%handle, c_source, out%handle)
    end function

    recursive integer function blues_exact_source(problem, resource, out) result(status)
        type(blues_problem_t), intent(in) :: problem
        type(blues_source_t), intent(in), optional :: resource
        type(blues_source_t), intent(inout) :: out
        type(c_ptr) :: c_resource
        c_resource = c_null_ptr
        if (present(resource)) c_resource = resource%handle
        status = c_exact_source(problem%handle, c_resource, out%handle)
    end function

    recursive integer function blues_residual(problem, u, out) result(status)
        type(blues_problem_t), intent(in) :: problem
        type(blues_function_t), intent(in) :: u
        type(blues_source_t), intent(inout) :: out
        status = c_residual(problem%handle, u%handle, out%handle)
    end function

    recursive integer function blues_residual_integral(problem, u, out) result(status)
        type(blues_problem_t), intent(in) :: problem
        type(blues_function_t), intent(in) :: u
        real(c_double), intent(out) :: out
        status = c_residual_integral(problem%handle, u%handle, out)
    end function

    recursive integer function blues_iterate(solver, problem, source, order, out) result(status)
        type(blues_solver_t), intent(inout), optional :: solver
        type(blues_problem_t), intent(in) :: problem
        type(blues_source_t), intent(in), optional :: source
        integer, intent(in) :: order
        type(blues_function_t), intent(inout) :: out
        type(c_ptr) :: c_solver
        type(c_ptr) :: c_source
        c_solver = c_null_ptr
        if (present(solver)) c_solver = solver%handle
        c_source = c_null_ptr
        if (present(source)) c_source = source%handle
        status = c_iterate(c_solver, problem%handle, c_source, to_c_int(order), out%handle)
    end function

    recursive integer function blues_iterate_to_tolerance(solver, problem, source, max_order, out) &
        result(status)
        type(blues_solver_t), intent(inout), optional :: solver
        type(blues_problem_t), intent(in) :: problem
        type(blues_source_t), intent(in), optional :: source
        integer, intent(in) :: max_order
        type(blues_function_t), intent(inout) :: out
        type(c_ptr) :: c_solver
        type(c_ptr) :: c_source
        c_solver = c_null_ptr
        if (present(solver)) c_solver = solver%handle
        c_source = c_null_ptr
        if (present(source)) c_source = source%handle
        status = c_iterate_to_tolerance(c_solver, problem%handle, c_source, to_c_int(max_order), &
            out%handle)
    end function

    recursive integer function blues_edge_estimate(problem, width, order, out) result(status)
        type(blues_problem_t), intent(in) :: problem
        real(c_double), intent(in) :: width
        integer, intent(in) :: order
        real(c_double), intent(out) :: out
        status = c_edge_estimate(problem%handle, width, to_c_int(order), out)
    end function

    ! ---- Procedures that follow no rule

    function blues_error_message() result(text)
        character(message_length()) :: text
        if (refusal_is_latest()) then
            text = refusal
        else
            text = from_c(c_error_message())
        end if
    end function

    ! Condition i is: the sum over j of weights(j, i) u^(j-1)(z(i)) = values(i).
    recursive integer function blues_problem_on_domain(n, a, b, z, weights, values, out) &
        result(status)
        type(blues_operator_t), intent(in) :: n
        real(c_double), intent(in) :: a, b, z(:), weights(:, :), values(:)
        type(blues_problem_t), intent(inout) :: out
        character(*), parameter :: caller = 'blues_problem_on_domain'
        integer :: order
        out%handle = c_null_ptr
        status = blues_operator_order(n, order)
        if (status /= BLUES_OK) return
        status = require_size(caller, 'values', size(values), size(z), 'each z')
        if (status /= BLUES_OK) return
        status = require_size(caller, 'weights(1, :)', size(weights, 2), size(z), 'each z')
        if (status /= BLUES_OK) return
        status = require_size(caller, 'weights(:, 1)', size(weights, 1), order, &
            'u and each derivative below the highest')
        if (status /= BLUES_OK) return
        status = c_problem_on_domain(n%handle, a, b, size(z, kind=c_size_t), z, weights, values, &
            out%handle)
    end function

    recursive integer function blues_edge_approximation_series(problem, width, edge, order, out) &
        result(status)
        type(blues_problem_t), intent(in) :: problem
        real(c_double), intent(in) :: width
        integer, intent(in) :: edge, order
        real(c_double), intent(out) :: out(0:)
        status = require_series('blues_edge_approximation_series', order, size(out))
        if (status /= BLUES_OK) return
        status = c_edge_approximation_series(problem%handle, width, to_c_int(edge), &
            to_c_int(order), out)
    end function

    recursive integer function blues_edge_solution_series(problem, width, edge, value, order, out) &
        result(status)
        type(blues_problem_t), intent(in) :: problem
        real(c_double), intent(in) :: width, value
        integer, intent(in) :: edge, order
        real(c_double), intent(out) :: out(0:)
        status = require_series('blues_edge_solution_series', order, size(out))
        if (status /= BLUES_OK) return
        status = c_edge_solution_series(problem%handle, width, to_c_int(edge), value, &
            to_c_int(order), out)
    end function

    ! ---- Callbacks, from Fortran to C

    recursive integer function blues_function_from_vtable(vtable, a, b, out) result(status)
        class(blues_function_vtable_t), intent(in) :: vtable
        real(c_double), intent(in) :: a, b
        type(blues_function_t), intent(inout) :: out
        type(c_function_vtable_t) :: table
        out%handle = c_null_ptr
        status = box_function(vtable, table)
        if (status == BLUES_OK) status = c_function_from_vtable(table, a, b, out%handle)
    end function

    recursive integer function blues_source_from_vtable(vtable, out) result(status)
        class(blues_function_vtable_t), intent(in) :: vtable
        type(blues_source_t), intent(inout) :: out
        type(c_function_vtable_t) :: table
        out%handle = c_null_ptr
        status = box_function(vtable, table)
        if (status == BLUES_OK) status = c_source_from_vtable(table, out%handle)
    end function

    recursive integer function blues_kernel_from_vtable(vtable, out) result(status)
        class(blues_function_vtable_t), intent(in) :: vtable
        type(blues_kernel_t), intent(inout) :: out
        type(c_function_vtable_t) :: table
        out%handle = c_null_ptr
        status = box_function(vtable, table)
        if (status == BLUES_OK) status = c_kernel_from_vtable(table, out%handle)
    end function

    recursive integer function blues_operator_from_vtable(vtable, out) result(status)
        class(blues_operator_vtable_t), intent(in) :: vtable
        type(blues_operator_t), intent(inout) :: out
        type(c_operator_vtable_t) :: table
        out%handle = c_null_ptr
        status = box_operator(vtable, table)
        if (status == BLUES_OK) status = c_operator_from_vtable(table, out%handle)
    end function

    integer function blues_model_from_vtable(vtable, arguments, text, names, values, out) &
        result(status)
        class(blues_system_vtable_t), intent(in) :: vtable
        character(*), intent(in) :: arguments, text
        character(*), intent(in), optional :: names
        real(c_double), intent(in), optional :: values(:)
        type(blues_model_t), intent(inout) :: out
        character(:), allocatable :: c_names
        real(c_double), allocatable :: c_values(:)
        type(c_system_vtable_t) :: table
        out%handle = c_null_ptr
        status = take_parameters('blues_model_from_vtable', names, values, c_names, c_values)
        if (status == BLUES_OK) status = box_system(vtable, table)
        if (status == BLUES_OK) status = c_model_from_vtable(table, trim(arguments)//c_null_char, &
            trim(text)//c_null_char, c_names, c_values, out%handle)
        if (status == BLUES_OK) status = shape_system(out, count_names(arguments), table%context)
        if (status /= BLUES_OK) call blues_model_free(out)
    end function

    integer function blues_solver_create(out) result(status)
        type(blues_solver_t), intent(out) :: out
        integer :: failed
        status = c_solver_create(out%handle)
        if (status /= BLUES_OK) return
        allocate (out%box, stat=failed)
        if (failed == 0) return
        call blues_solver_free(out)
        status = out_of_memory()
    end function

    impure elemental subroutine blues_solver_free(solver)
        type(blues_solver_t), intent(inout) :: solver
        call c_solver_free(solver%handle)
        solver%handle = c_null_ptr
        if (associated(solver%box)) deallocate (solver%box)
    end subroutine

    ! Pass a variable with the target attribute; leave `progress` out to remove it.
    integer function blues_solver_set_progress(solver, progress) result(status)
        type(blues_solver_t), intent(inout) :: solver
        class(blues_progress_t), intent(inout), target, optional :: progress
        if (present(progress) .and. associated(solver%box)) then
            solver%box%progress => progress
            status = c_solver_set_progress(solver%handle, c_funloc(call_progress), &
                c_loc(solver%box))
        else
            status = c_solver_set_progress(solver%handle, c_null_funptr, c_null_ptr)
        end if
    end function

    subroutine point_at(breakpoints, total, address)
        real(c_double), allocatable, intent(in), target :: breakpoints(:)
        integer(c_size_t), intent(out) :: total
        type(c_ptr), intent(out) :: address
        total = 0
        address = c_null_ptr
        if (allocated(breakpoints)) total = size(breakpoints, kind=c_size_t)
        if (total > 0) address = c_loc(breakpoints)
    end subroutine

    ! The library frees the box, through `destroy`.
    integer function box_function(vtable, table) result(status)
        class(blues_function_vtable_t), intent(in) :: vtable
        type(c_function_vtable_t), intent(out) :: table
        type(function_box_t), pointer :: box
        integer :: failed
        box => null()
        allocate (box, stat=failed)
        if (failed == 0) allocate (box%vtable, source=vtable, stat=failed)
        if (failed /= 0) then
            if (associated(box)) deallocate (box)
            status = out_of_memory()
            return
        end if
        table%size = c_sizeof(table)
        table%context = c_loc(box)
        table%destroy = c_funloc(destroy_function)
        table%eval = c_funloc(call_function)
        table%support_left = vtable%support_left
        table%support_right = vtable%support_right
        call point_at(box%vtable%breakpoints, table%breakpoint_count, table%breakpoints)
        status = BLUES_OK
    end function

    integer function box_operator(vtable, table) result(status)
        class(blues_operator_vtable_t), intent(in) :: vtable
        type(c_operator_vtable_t), intent(out) :: table
        type(operator_box_t), pointer :: box
        integer :: failed
        box => null()
        allocate (box, stat=failed)
        if (failed == 0) allocate (box%vtable, source=vtable, stat=failed)
        if (failed /= 0) then
            if (associated(box)) deallocate (box)
            status = out_of_memory()
            return
        end if
        table%size = c_sizeof(table)
        table%context = c_loc(box)
        table%destroy = c_funloc(destroy_operator)
        table%eval = c_funloc(call_operator)
        select type (vtable)
        class is (blues_jacobian_vtable_t)
            table%jacobian = c_funloc(call_jacobian)
        end select
        table%order = to_c_int(vtable%order)
        table%degree = to_c_int(vtable%degree)
        call point_at(box%vtable%breakpoints, table%breakpoint_count, table%breakpoints)
        status = BLUES_OK
    end function

    integer function box_system(vtable, table) result(status)
        class(blues_system_vtable_t), intent(in) :: vtable
        type(c_system_vtable_t), intent(out) :: table
        type(system_box_t), pointer :: box
        integer :: failed
        box => null()
        allocate (box, stat=failed)
        if (failed == 0) allocate (box%vtable, source=vtable, stat=failed)
        if (failed /= 0) then
            if (associated(box)) deallocate (box)
            status = out_of_memory()
            return
        end if
        table%size = c_sizeof(table)
        table%context = c_loc(box)
        table%destroy = c_funloc(destroy_system)
        table%eval = c_funloc(call_system)
        select type (vtable)
        class is (blues_system_jacobian_vtable_t)
            table%jacobian = c_funloc(call_system_jacobian)
        end select
        call point_at(box%vtable%breakpoints, table%breakpoint_count, table%breakpoints)
        status = BLUES_OK
    end function

    ! Each listed name is one argument, and so is each derivative of an unknown.
    integer function shape_system(model, listed, context) result(status)
        type(blues_model_t), intent(in) :: model
        integer, intent(in) :: listed
        type(c_ptr), intent(in) :: context
        type(system_box_t), pointer :: box
        character(:), allocatable :: name
        integer :: unknown, order
        call c_f_pointer(context, box)
        box%arguments = listed
        status = blues_model_name_count(model, BLUES_NAME_UNKNOWN, box%equations)
        do unknown = 1, box%equations
            if (status /= BLUES_OK) exit
            status = blues_model_name(model, BLUES_NAME_UNKNOWN, unknown, name)
            if (status == BLUES_OK) status = blues_model_order(model, name, order)
            if (status == BLUES_OK) box%arguments = box%arguments + order
        end do
    end function

    ! ---- Callbacks, from C to Fortran. As module procedures they need no trampolines, and the
    ! empty names keep them from clashing with the program's symbols.

    recursive integer(c_int) function call_function(context, n, z, out) bind(c, name='')
        type(c_ptr), value :: context
        integer(c_size_t), value :: n
        real(c_double), intent(in) :: z(n)
        real(c_double), intent(out) :: out(n)
        type(function_box_t), pointer :: box
        call c_f_pointer(context, box)
        call_function = to_c_int(box%vtable%eval(z, out))
    end function

    recursive integer(c_int) function call_operator(context, n, z, u, out) bind(c, name='')
        type(c_ptr), value :: context
        integer(c_size_t), value :: n
        real(c_double), intent(in) :: z(n), u(n, 0:*)
        real(c_double), intent(out) :: out(n)
        type(operator_box_t), pointer :: box
        call c_f_pointer(context, box)
        call_operator = to_c_int(box%vtable%eval(z, u(:, 0:box%vtable%order), out))
    end function

    recursive integer(c_int) function call_jacobian(context, n, z, u, out) bind(c, name='')
        type(c_ptr), value :: context
        integer(c_size_t), value :: n
        real(c_double), intent(in) :: z(n), u(n, 0:*)
        real(c_double), intent(out) :: out(n, 0:*)
        type(operator_box_t), pointer :: box
        call c_f_pointer(context, box)
        call_jacobian = to_c_int(BLUES_ERROR_CALLBACK)
        select type (vtable => box%vtable)
        class is (blues_jacobian_vtable_t)
            call_jacobian = &
                to_c_int(vtable%jacobian(z, u(:, 0:vtable%order), out(:, 0:vtable%order)))
        end select
    end function

    recursive integer(c_int) function call_system(context, n, z, u, out) bind(c, name='')
        type(c_ptr), value :: context
        integer(c_size_t), value :: n
        real(c_double), intent(in) :: z(n), u(n, *)
        real(c_double), intent(out) :: out(n, *)
        type(system_box_t), pointer :: box
        call c_f_pointer(context, box)
        call_system = to_c_int(box%vtable%eval(z, u(:, :box%arguments), out(:, :box%equations)))
    end function

    recursive integer(c_int) function call_system_jacobian(context, n, z, u, out) bind(c, name='')
        type(c_ptr), value :: context
        integer(c_size_t), value :: n
        real(c_double), intent(in) :: z(n), u(n, *)
        real(c_double), intent(inout), target :: out(*)
        real(c_double), pointer :: slopes(:, :, :)
        type(system_box_t), pointer :: box
        call c_f_pointer(context, box)
        slopes(1:n, 1:box%arguments, 1:box%equations) => out(1:n*box%arguments*box%equations)
        call_system_jacobian = to_c_int(BLUES_ERROR_CALLBACK)
        select type (vtable => box%vtable)
        class is (blues_system_jacobian_vtable_t)
            call_system_jacobian = to_c_int(vtable%jacobian(z, u(:, :box%arguments), slopes))
        end select
    end function

    recursive integer(c_int) function call_progress(context, steps, pieces, change) bind(c, name='')
        type(c_ptr), value :: context
        integer(c_size_t), value :: steps, pieces
        real(c_double), value :: change
        type(progress_box_t), pointer :: box
        call c_f_pointer(context, box)
        call_progress = merge(0_c_int, 1_c_int, &
            box%progress%proceed(int(steps), int(pieces), change))
    end function

    subroutine destroy_function(context) bind(c, name='')
        type(c_ptr), value :: context
        type(function_box_t), pointer :: box
        call c_f_pointer(context, box)
        deallocate (box)
    end subroutine

    subroutine destroy_system(context) bind(c, name='')
        type(c_ptr), value :: context
        type(system_box_t), pointer :: box
        call c_f_pointer(context, box)
        deallocate (box)
    end subroutine

    subroutine destroy_operator(context) bind(c, name='')
        type(c_ptr), value :: context
        type(operator_box_t), pointer :: box
        call c_f_pointer(context, box)
        deallocate (box)
    end subroutine
end module
