using System.Text;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Writing;

/// <summary>
/// The prefixes that a writer declares: those it was given, then the W3C's four. One that is no good in every syntax is left out.
/// </summary>
internal sealed class Namespaces
{
    private readonly Dictionary<byte[], byte[]>.AlternateLookup<ReadOnlySpan<byte>> _prefixes =
        new Dictionary<byte[], byte[]>(Utf8Comparer.Instance).GetAlternateLookup<ReadOnlySpan<byte>>();

    public Namespaces(IEnumerable<KeyValuePair<string, string>>? given)
    {
        KeyValuePair<string, string>[] standard =
            [new("rdf", Rdf.Namespace), new("rdfs", Rdfs.Namespace), new("owl", Owl.Namespace), new("xsd", Xsd.Namespace)];
        var taken = new HashSet<string>();
        foreach (var (name, text) in (given ?? []).OrderBy(entry => entry.Key, StringComparer.Ordinal).Concat(standard))
        {
            var (prefix, iri) = (Encoding.UTF8.GetBytes(name), Encoding.UTF8.GetBytes(text));
            bool isLegal = (prefix is [] || (Characters.IsLetter(prefix[0]) && !prefix.ContainsAnyExcept(Characters.PlainInName)))
                && IriResolver.IsAbsolute(iri) && !text.AsSpan().ContainsAny(TermText.NotInIri);
            if (isLegal && !_prefixes.ContainsKey(iri) && taken.Add(name))
            {
                _prefixes[iri] = prefix;
                Declared.Add((prefix, iri));
            }
        }
    }

    public List<(byte[] Prefix, byte[] Iri)> Declared { get; } = [];

    public byte[]? PrefixOf(ReadOnlySpan<byte> iri) => _prefixes.TryGetValue(iri, out byte[]? prefix) ? prefix : null;
}
