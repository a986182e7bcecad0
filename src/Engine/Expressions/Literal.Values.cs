using System.Diagnostics.CodeAnalysis;
using Idem.Engine.Expressions;

namespace Idem;

public sealed partial class Literal
{
    /// <summary>
    /// The literal for a .NET value. Integers of every size become <c>xsd:integer</c>; <see cref="bool"/>, <see cref="decimal"/>,
    /// <see cref="double"/> and <see cref="float"/> the types of those names; <see cref="DateTime"/> and <see cref="DateTimeOffset"/>
    /// <c>xsd:dateTime</c>; <see cref="DateOnly"/>, <see cref="TimeOnly"/> and <see cref="TimeSpan"/> <c>xsd:date</c>, <c>xsd:time</c>
    /// and <c>xsd:dayTimeDuration</c>; <see cref="Uri"/> <c>xsd:anyURI</c>; an array of bytes <c>xsd:base64Binary</c>;
    /// and a string, a character, a <see cref="Guid"/> or the name of an enum's member <c>xsd:string</c>.
    /// </summary>
    /// <exception cref="ArgumentException">The value has another type.</exception>
    public static Literal From(object value)
    {
        ArgumentNullException.ThrowIfNull(value);
        return ClrValues.ToLiteral(value)
            ?? throw new ArgumentException($"A {value.GetType()} has no RDF datatype. Use new Literal(text, datatype).", nameof(value));
    }

    /// <summary>The literal's value as a .NET type, by the rules of <see cref="TryGetValue"/>.</summary>
    /// <exception cref="InvalidCastException">It has no value of that type.</exception>
    public T GetValue<T>() =>
        TryGetValue<T>(out var value) ? value : throw new InvalidCastException($"{this} is not a value of {typeof(T)}.");

    /// <summary>
    /// Reads the literal's value as any type that <see cref="From"/> takes. Every literal is a string: its lexical form.
    /// A number is an integer only if it is whole and fits, and the string <c>"1"</c> is no number.
    /// A <see cref="DateTime"/> is in UTC if the literal has a time and a zone, and unspecified otherwise.
    /// </summary>
    public bool TryGetValue<T>([MaybeNullWhen(false)] out T value)
    {
        object? converted = ClrValues.FromLiteral(this, typeof(T));
        value = converted is null ? default : (T)converted;
        return converted is not null;
    }
}
