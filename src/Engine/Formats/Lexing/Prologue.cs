using System.Text;

namespace Idem.Engine.Formats.Lexing;

/// <summary>The base IRI and the prefixes in force at some point of a document.</summary>
internal sealed class Prologue
{
    private readonly Dictionary<byte[], byte[]> _namespaces = new(Utf8Comparer.Instance);
    private readonly Dictionary<byte[], byte[]>.AlternateLookup<ReadOnlySpan<byte>> _lookup;
    private byte[]? _base;

    public Prologue() => _lookup = _namespaces.GetAlternateLookup<ReadOnlySpan<byte>>();

    /// <summary>An absolute IRI, or null if relative IRIs are errors.</summary>
    public string? Base
    {
        get => _base is null ? null : Encoding.UTF8.GetString(_base);
        set => _base = value is null ? null : Encoding.UTF8.GetBytes(value);
    }

    /// <summary>Each prefix, without its colon, and its namespace.</summary>
    public IEnumerable<KeyValuePair<string, string>> Prefixes =>
        _namespaces.Select(entry => KeyValuePair.Create(Encoding.UTF8.GetString(entry.Key), Encoding.UTF8.GetString(entry.Value)));

    public void Define(string prefix, string iri) => _namespaces[Encoding.UTF8.GetBytes(prefix)] = Encoding.UTF8.GetBytes(iri);

    /// <summary>Appends the IRI that <c>prefix:local</c> stands for. False if the prefix is not defined.</summary>
    public bool TryExpand(ReadOnlySpan<byte> name, Bytes target)
    {
        int colon = name.IndexOf((byte)':');
        if (!_lookup.TryGetValue(name[..colon], out byte[]? iri))
            return false;

        target.Append(iri).Append(name[(colon + 1)..]);
        return true;
    }

    /// <summary>Appends the IRI that a reference stands for. False if it is relative and there is no base.</summary>
    public bool TryResolve(ReadOnlySpan<byte> reference, Bytes target)
    {
        if (IriResolver.IsAbsolute(reference))
            target.Append(reference);
        else if (_base is not null)
            IriResolver.Resolve(_base, reference, target);
        else
            return false;
        return true;
    }

    private sealed class Utf8Comparer : IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
    {
        public static Utf8Comparer Instance { get; } = new();

        public bool Equals(byte[]? left, byte[]? right) => left.AsSpan().SequenceEqual(right);

        public bool Equals(ReadOnlySpan<byte> left, byte[] right) => left.SequenceEqual(right);

        public int GetHashCode(byte[] text) => GetHashCode(text.AsSpan());

        public int GetHashCode(ReadOnlySpan<byte> text)
        {
            var hash = default(HashCode);
            hash.AddBytes(text);
            return hash.ToHashCode();
        }

        public byte[] Create(ReadOnlySpan<byte> text) => text.ToArray();
    }
}
