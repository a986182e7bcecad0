using Idem.Engine.Terms;

namespace Idem.Sparql;

/// <summary>Takes IRIs from <see cref="Uri"/> without its normalisation, since an IRI is its string.</summary>
internal static class UriText
{
    /// <summary>The text that the address was made from, unless that is no IRI: a file path, or text with spaces.</summary>
    public static Iri ToIri(Uri address)
    {
        string written = address.OriginalString;
        if (!address.IsAbsoluteUri)
            return new Iri(written);

        bool hasScheme = written.StartsWith($"{address.Scheme}:", StringComparison.OrdinalIgnoreCase);
        return new Iri(hasScheme && !written.AsSpan().ContainsAny(TermText.NotInIri) ? written : address.AbsoluteUri);
    }
}
