using System.Linq.Expressions;

namespace Idem.Linq.Parsing;

/// <summary>The error for what the engine cannot run: the expression, the cause and the way out.</summary>
internal static class Untranslatable
{
    private const string OnTheClient =
        "Rewrite the query, move this part into the final Select, or call AsEnumerable() before it to go on in memory.";

    public static InvalidOperationException Because(Expression expression, string cause, string wayOut = OnTheClient) =>
        Because(Describe(expression, 300), cause, wayOut);

    public static InvalidOperationException Because(string expression, string cause, string wayOut = OnTheClient) =>
        new($"The LINQ expression '{expression}' cannot be translated. {cause} {wayOut}");

    public static string Describe(Expression expression, int length) =>
        expression.ToString() is var text && text.Length <= length ? text : $"{text[..length]}…";
}
