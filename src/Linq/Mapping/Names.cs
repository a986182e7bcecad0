namespace Idem.Linq.Mapping;

/// <summary>The names of resources as members hold them. As text, a blank node is <c>_:label</c>.</summary>
internal static class Names
{
    private const string BlankPrefix = "_:";

    public static bool CanBeHeldBy(Type type) =>
        type == typeof(string) || type == typeof(Iri) || type == typeof(Uri) || type == typeof(Term);

    public static string TextOf(Term name) => name is BlankNode ? BlankPrefix + name.Value : name.Value;

    /// <summary>
    /// A name as a value of a type that <see cref="CanBeHeldBy"/> accepts. Null where a <see cref="Uri"/> cannot hold it.
    /// </summary>
    public static object? ToValue(Term name, Type type) =>
        type == typeof(string) ? TextOf(name)
        : type == typeof(Uri) ? Uri.TryCreate(TextOf(name), UriKind.RelativeOrAbsolute, out var uri) ? uri : null
        : type == typeof(Iri) && name is BlankNode ? new Iri(TextOf(name))
        : name;

    /// <summary>The resource that a value names, or null if it names none.</summary>
    public static Term? ToTerm(object? value) => value switch
    {
        string { Length: > 0 } text => text.StartsWith(BlankPrefix, StringComparison.Ordinal) ? new BlankNode(text[2..]) : new Iri(text),
        Uri uri => ToTerm(uri.OriginalString),
        Iri iri => ToTerm(iri.Value),
        BlankNode blank => blank,
        _ => null,
    };
}
