using System.Collections.Concurrent;
using Idem.Engine.Expressions;
using Idem.Engine.Terms;

namespace Idem.Linq.Mapping;

/// <summary>
/// Converts between terms and the values of one .NET type. Many terms may give one value: <c>1</c> and <c>"01"^^xsd:int</c>.
/// </summary>
internal class ValueConverter(Type type)
{
    private static readonly ConcurrentDictionary<Type, ValueConverter?> Known = new();

    /// <summary>C#'s equality, except that a <see cref="Uri"/> is its text and an array of bytes its content.</summary>
    public static IEqualityComparer<object> Equality { get; } = EqualityComparer<object>.Create(
        (left, right) => Equals(Comparable(left), Comparable(right)), value => Comparable(value)!.GetHashCode());

    /// <summary>The type, never a <see cref="Nullable{T}"/>.</summary>
    public Type Type => type;

    /// <summary>Whether equal values can still be told apart, as 1.0 and 1.00 can, so that <see cref="KeyOf"/> loses something.</summary>
    public bool HasCoarseEquality =>
        type == typeof(decimal) || type == typeof(double) || type == typeof(float)
            || type == typeof(DateTime) || type == typeof(DateTimeOffset);

    /// <summary>Whether its values are the names of resources.</summary>
    public bool HoldsNames => type != typeof(string) && Names.CanBeHeldBy(type);

    /// <summary>Null for a type that is no single value.</summary>
    public static ValueConverter? For(Type type) => Known.GetOrAdd(Nullable.GetUnderlyingType(type) ?? type, static type => type switch
    {
        _ when type == typeof(string) => new StringConverter(),
        _ when type == typeof(int) || type == typeof(long) => new IntegerConverter(type),
        _ when Names.CanBeHeldBy(type) || type.IsAssignableTo(typeof(Term)) => new NameConverter(type),
        { IsEnum: true } => new EnumConverter(type),
        _ => ClrValues.Supports(type) ? new ValueConverter(type) : null,
    });

    /// <summary>Null if the term does not convert.</summary>
    public virtual object? Read(Term term) => term is Literal literal ? ClrValues.FromLiteral(literal, type) : null;

    /// <summary>The term that saving writes.</summary>
    public virtual Term Write(object value) => ClrValues.ToLiteral(value)!;

    /// <summary>The term that carries a value within a query, and reads back as that value.</summary>
    public virtual Term Encode(object value) =>
        Write(value is DateTime { Kind: DateTimeKind.Local } local ? DateTime.SpecifyKind(local, DateTimeKind.Unspecified) : value);

    /// <summary>
    /// The one term for all values that are equal to this one. Its SPARQL order is their order in C#, except for strings.
    /// </summary>
    public Term KeyOf(object value) => Encode(value switch
    {
        decimal number => number == 0 ? 0m : number / 1.0000000000000000000000000000m,
        double number => number + 0.0,
        float number => number + 0f,
        DateTime time => DateTime.SpecifyKind(time, DateTimeKind.Unspecified),
        DateTimeOffset time => time.ToUniversalTime(),
        _ => value,
    });

    /// <summary>A quick test on a term's bytes. True promises that the term converts, and is the <see cref="KeyOf"/> its value.</summary>
    public virtual bool IsPlain(ReadOnlySpan<byte> key) => false;

    private static object? Comparable(object? value) => value switch
    {
        Uri uri => uri.OriginalString,
        byte[] bytes => Convert.ToBase64String(bytes),
        _ => value,
    };

    private sealed class StringConverter() : ValueConverter(typeof(string))
    {
        public override object Read(Term term) => Names.TextOf(term);

        public override bool IsPlain(ReadOnlySpan<byte> key) => key[0] == TermKey.StringTag;
    }

    private sealed class IntegerConverter(Type type) : ValueConverter(type)
    {
        private static readonly byte Tag = TermKey.TagOf("http://www.w3.org/2001/XMLSchema#integer"u8);

        // Nine digits always fit.
        public override bool IsPlain(ReadOnlySpan<byte> key) =>
            key[0] == Tag && key.Length is > 1 and <= 10 && (key[1] != '0' || key.Length == 2)
            && !key[1..].ContainsAnyExceptInRange((byte)'0', (byte)'9');
    }

    /// <summary>For <see cref="Uri"/>, and for the terms themselves.</summary>
    private sealed class NameConverter(Type type) : ValueConverter(type)
    {
        public override object? Read(Term term) =>
            term is not Literal ? Names.CanBeHeldBy(Type) ? Names.ToValue(term, Type) : Type.IsInstanceOfType(term) ? term : null
            : Type == typeof(Uri) ? base.Read(term)
            : Type.IsInstanceOfType(term) ? term
            : null;

        public override Term Write(object value) =>
            value is Uri { IsAbsoluteUri: false } ? base.Write(value) : Names.ToTerm(value) ?? (Term)value;

        public override Term Encode(object value) => value is Uri ? base.Write(value) : Write(value);
    }
}

/// <summary>Strings in one language.</summary>
internal sealed class LanguageConverter(string language) : ValueConverter(typeof(string))
{
    /// <summary>Whether a tag is in a range: <c>en</c> has <c>en-GB</c>, and the empty range has only strings without a tag.</summary>
    public static bool Matches(string? tag, string range) => tag is null
        ? range.Length == 0
        : tag.StartsWith(range, StringComparison.OrdinalIgnoreCase) && (tag.Length == range.Length || tag[range.Length] == '-');

    public override object? Read(Term term) => term is Literal literal && Matches(literal.Language, language) ? literal.Value : null;

    public override Term Write(object value) => new Literal((string)value, language);

    public override Term Encode(object value) => new Literal((string)value);
}
