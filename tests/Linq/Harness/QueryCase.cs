using System.Runtime.CompilerServices;

namespace Idem.Linq.Tests;

/// <summary>One query, to be run on the provider and on plain objects.</summary>
public sealed record QueryCase(string Text, Func<Db, object?> Query)
{
    private Func<Db, object?> Oracle { get; init; } = Query;

    private bool IsOrdered { get; init; }

    private bool IsEmpty { get; init; }

    private bool Fails { get; init; }

    /// <summary>The results are equal as bags, at every level.</summary>
    public static QueryCase Same(Func<Db, object?> query, [CallerArgumentExpression(nameof(query))] string text = "") => new(text, query);

    public static QueryCase InOrder(Func<Db, object?> query, [CallerArgumentExpression(nameof(query))] string text = "") =>
        new(text, query) { IsOrdered = true };

    /// <summary>The result is meant to be empty, null, false or zero. For any other case that is a failure.</summary>
    public static QueryCase Empty(Func<Db, object?> query, [CallerArgumentExpression(nameof(query))] string text = "") =>
        new(text, query) { IsEmpty = true };

    /// <summary>Both throw, and the same type of exception.</summary>
    public static QueryCase Throws(Func<Db, object?> query, [CallerArgumentExpression(nameof(query))] string text = "") =>
        new(text, query) { Fails = true };

    /// <summary>For where plain objects would throw on null, or know no aliases.</summary>
    public static QueryCase Means(
        Func<Db, object?> query, Func<Db, object?> oracle, [CallerArgumentExpression(nameof(query))] string text = "") =>
        new(text, query) { Oracle = oracle };

    public void Check(Db objects, params Db[] graphs)
    {
        if (Fails)
        {
            var failure = Record.Exception(() => Rendering.Of(Oracle(objects), IsOrdered)).ShouldNotBeNull();
            foreach (var actual in graphs.Select(graph => Record.Exception(() => Rendering.Of(Query(graph), IsOrdered))))
            {
                actual.ShouldBeOfType(failure.GetType());
                actual!.Message.ShouldNotContain("translated");
            }

            return;
        }

        string expected = Rendering.Of(Oracle(objects), IsOrdered);
        (expected is "[]" or "null" or "False" or "0").ShouldBe(IsEmpty, $"Plain objects give {expected}.");
        foreach (var graph in graphs)
            Assert.Equal(expected, Rendering.Of(Query(graph), IsOrdered));
    }
}
