using System.Globalization;
using System.Linq.Expressions;
using System.Reflection;
using System.Text.RegularExpressions;
using Idem.Linq.Mapping;
using Idem.Linq.Reading;

namespace Idem.Linq.Translation;

/// <summary>The parts of .NET that may run in the engine, in the forms that do not depend on the current culture.</summary>
internal static class PureMethods
{
    private static readonly Expression Invariant = Expression.Constant(CultureInfo.InvariantCulture, typeof(CultureInfo));
    private static readonly Expression Ordinal = Expression.Constant(StringComparison.Ordinal);
    private static readonly Expression OrdinalComparer = Expression.Constant(StringComparer.Ordinal);

    private static readonly HashSet<Type> Types =
    [
        typeof(object), typeof(Math), typeof(MathF), typeof(Convert), typeof(Enum), typeof(Array), typeof(Random), typeof(StringComparer),
        typeof(Type), typeof(MemberInfo), typeof(ImmutableArrayExtensions),
        typeof(Enumerable), typeof(Nullable), typeof(MemoryExtensions), typeof(IComparable), typeof(PureMethods), typeof(QueryRun),
    ];

    private static readonly string[] Namespaces = ["System.Collections", "System.Globalization", "System.Text.RegularExpressions"];

    public static bool Has(MemberInfo member) =>
        member.DeclaringType is { } type
        && (Types.Contains(type) || ValueConverter.For(type) is not null || type.IsByRefLike
            || Namespaces.Any(name => type.Namespace?.StartsWith(name, StringComparison.Ordinal) == true));

    /// <summary>Whether an expression calls nothing else, and needs no object loaded.</summary>
    public static bool RunsInEngine(Expression node)
    {
        var finder = new ClientCodeFinder();
        finder.Visit(node);
        return !finder.Found;
    }

    public static string WithoutPrefix(string text, string? prefix) => text.Length == 0 ? text : text[(prefix?.Length ?? 0)..];

    /// <summary>The same call with ordinal comparison, the invariant culture and a time limit, wherever it does not name its own.</summary>
    public static MethodCallExpression MakeInvariant(MethodCallExpression call, Expression run)
    {
        var (owner, name, arguments) = (call.Object?.Type ?? call.Method.DeclaringType!, call.Method.Name, call.Arguments);
        if (owner.IsAssignableTo(typeof(Regex)))
            return WithTimeLimit(call, run);
        if (owner == typeof(string) && name == nameof(string.CompareTo) && arguments[0].Type == typeof(string))
            return Expression.Call(typeof(string), nameof(string.Compare), null, call.Object!, arguments[0], Ordinal);
        if (owner == typeof(string) && name == nameof(string.Format) && arguments[0].Type == typeof(string))
            return Overload(call, [Invariant, .. arguments]) ?? call;
        if (owner == typeof(Enumerable) && call.Method.IsGenericMethod && call.Method.GetGenericArguments()[^1] == typeof(string))
            return InOrdinalOrder(call);
        if (Nullable.GetUnderlyingType(owner) is not null && name == nameof(ToString))
            return Text(call.Object!);

        return name switch
        {
            nameof(string.StartsWith) or nameof(string.EndsWith) or nameof(
                string.IndexOf) or nameof(string.LastIndexOf) or nameof(string.Compare) =>
                Overload(call, [.. arguments, Ordinal]),
            nameof(string.ToUpper) or nameof(string.ToLower) or nameof(ToString) or nameof(int.Parse) =>
                Overload(call, [.. arguments, Invariant]),
            _ => owner == typeof(Convert) ? Overload(call, [.. arguments, Invariant]) : null,
        } ?? call;
    }

    /// <summary>An operand of <c>+</c> on strings.</summary>
    public static Expression AsText(Expression operand) => operand.Type == typeof(string) ? operand : Text(operand);

    private static MethodCallExpression Text(Expression value) => Expression.Call(
        typeof(Convert).GetMethod(nameof(Convert.ToString), [typeof(object), typeof(IFormatProvider)])!,
        value.Type.IsValueType ? Expression.Convert(value, typeof(object)) : value,
        Invariant);

    private static MethodCallExpression InOrdinalOrder(MethodCallExpression call) => (call.Method.Name, call.Arguments.Count) switch
    {
        (nameof(Enumerable.Order) or nameof(Enumerable.OrderDescending) or nameof(Enumerable.Min) or nameof(Enumerable.Max), 1)
            or (nameof(Enumerable.OrderBy) or nameof(Enumerable.OrderByDescending) or nameof(Enumerable.ThenBy)
                or nameof(Enumerable.ThenByDescending) or nameof(Enumerable.MinBy) or nameof(Enumerable.MaxBy), 2) =>
            Expression.Call(typeof(Enumerable), call.Method.Name, call.Method.GetGenericArguments(), [.. call.Arguments, OrdinalComparer]),
        _ => call,
    };

    private static MethodCallExpression WithTimeLimit(MethodCallExpression call, Expression run)
    {
        if (call.Object is { } regex)
            return call.Update(Expression.Call(run, nameof(QueryRun.Bound), null, regex), call.Arguments);

        var given = call.Arguments.FirstOrDefault(argument => argument.Type == typeof(RegexOptions))
            ?? Expression.Constant(RegexOptions.None);
        var options = Expression.Convert(
            Expression.Or(Expression.Convert(given, typeof(int)), Expression.Constant((int)RegexOptions.CultureInvariant)),
            typeof(RegexOptions));
        var limit = Expression.Property(run, nameof(QueryRun.RegexTimeout));
        return Overload(call, [.. call.Arguments.Where(argument => argument.Type != typeof(RegexOptions)), options, limit]) ?? call;
    }

    // The other arguments keep their parameters' types, so that no overload of another meaning is picked.
    private static MethodCallExpression? Overload(MethodCallExpression call, Expression[] arguments)
    {
        var owner = call.Object?.Type ?? call.Method.DeclaringType!;
        var written = call.Arguments.Zip(call.Method.GetParameters()).ToList();
        var overload = owner.GetMethods().FirstOrDefault(method =>
            method.Name == call.Method.Name && method.IsStatic == call.Method.IsStatic && !method.IsDefined(typeof(ObsoleteAttribute))
            && method.GetParameters() is var parameters && parameters.Length == arguments.Length
            && parameters.Zip(arguments).All(pair => Fits(pair.First.ParameterType, pair.Second)));
        return overload is null ? null : Expression.Call(call.Object, overload, arguments);

        bool Fits(Type parameter, Expression argument) => written.Find(pair => pair.First == argument).Second is { } original
            ? parameter == original.ParameterType
            : parameter != typeof(object) && parameter.IsAssignableFrom(argument.Type);
    }

    private sealed class ClientCodeFinder : ExpressionVisitor
    {
        public bool Found { get; private set; }

        public override Expression? Visit(Expression? node)
        {
            Found |= node is EntityValue or SequenceValue or InvocationExpression
                || (node is MethodCallExpression call && !Has(call.Method));
            return base.Visit(node);
        }
    }
}
