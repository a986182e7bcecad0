using System.Collections;
using Idem.Engine.Expressions;

namespace Idem;

/// <summary>One solution of a SELECT query: a term for each variable, in the order of SELECT, or null where it is unbound.</summary>
public sealed class SparqlRow : IReadOnlyList<Term?>
{
    private readonly string[] _variables;
    private readonly Term?[] _terms;

    internal SparqlRow(string[] variables, Term?[] terms) => (_variables, _terms) = (variables, terms);

    /// <summary>The number of variables.</summary>
    public int Count => _terms.Length;

    /// <summary>The value of a column, counted from 0.</summary>
    public Term? this[int column] => _terms[column];

    /// <summary>The value of a variable, named with or without its <c>?</c>.</summary>
    /// <exception cref="KeyNotFoundException">The query does not select the variable.</exception>
    public Term? this[string variable] => _terms[ColumnOf(variable)];

    /// <summary>The value of a variable as a string, number, boolean, date, <see cref="Uri"/> or kind of <see cref="Term"/>.</summary>
    /// <exception cref="InvalidCastException">It does not convert, or it is unbound and the type cannot be null.</exception>
    public T? Get<T>(string variable)
    {
        return this[variable] switch
        {
            null when default(T) is null => default,
            T same => same,
            { } term when typeof(T) == typeof(string) => (T)(object)term.Value,
            Iri iri when typeof(T) == typeof(Uri) && Uri.TryCreate(iri.Value, UriKind.Absolute, out var address) => (T)(object)address,
            Literal literal when ClrValues.Supports(typeof(T)) && literal.TryGetValue(out T? value) => value,
            var other => throw new InvalidCastException(
                $"The value of '{variable}' is {other?.ToString() ?? "unbound"}, which cannot be read as {typeof(T).Name}."),
        };
    }

    /// <inheritdoc/>
    public IEnumerator<Term?> GetEnumerator() => ((IEnumerable<Term?>)_terms).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The row as <c>?x = &lt;a&gt;, ?y = UNDEF</c>.</summary>
    public override string ToString() =>
        string.Join(", ", _variables.Zip(_terms, (name, term) => $"?{name} = {term?.ToString() ?? "UNDEF"}"));

    private int ColumnOf(string variable)
    {
        ArgumentNullException.ThrowIfNull(variable);
        var name = variable.AsSpan().TrimStart("?$");
        for (int column = 0; column < _variables.Length; column++)
        {
            if (name.SequenceEqual(_variables[column]))
                return column;
        }

        throw new KeyNotFoundException($"The query selects no ?{name}. Its variables are: {string.Join(", ", _variables)}.");
    }
}
