using System.Text;

namespace Idem.Engine.Terms;

/// <summary>Resolves references as RFC 3986, section 5.2 does, and changes nothing else. An absolute IRI stays as it is written.</summary>
internal static class IriResolver
{
    public static bool IsAbsolute(ReadOnlySpan<byte> iri) => SchemeLength(iri) > 0;

    public static bool IsAbsolute(string iri) => iri.IndexOf(':', StringComparison.Ordinal) is > 0 and var colon
        && IsAbsolute(Encoding.UTF8.GetBytes(iri, 0, colon + 1));

    public static string Resolve(string baseIri, string reference)
    {
        if (IsAbsolute(reference))
            return reference;

        var target = new Bytes();
        Resolve(Encoding.UTF8.GetBytes(baseIri), Encoding.UTF8.GetBytes(reference), target);
        return target.ToString();
    }

    /// <summary>Appends what a relative reference means against an absolute base.</summary>
    public static void Resolve(ReadOnlySpan<byte> baseIri, ReadOnlySpan<byte> reference, Bytes target)
    {
        int scheme = SchemeLength(baseIri);
        int basePathStart = scheme + AuthorityLength(baseIri[scheme..]);
        int basePathEnd = EndAt(baseIri, "?#"u8);
        int pathStart = AuthorityLength(reference);
        int pathEnd = EndAt(reference, "?#"u8);
        if (pathEnd == 0)
        {
            target.Append(baseIri[..(reference.StartsWith((byte)'?') ? basePathEnd : EndAt(baseIri, "#"u8))]).Append(reference);
            return;
        }

        target.Append(baseIri[..(pathStart > 0 ? scheme : basePathStart)]).Append(reference[..pathStart]);
        int root = target.Length;
        if (reference[0] != '/')
        {
            var basePath = baseIri[basePathStart..basePathEnd];
            target.Append(basePath.IsEmpty && basePathStart > scheme ? "/"u8 : basePath[..(basePath.LastIndexOf((byte)'/') + 1)]);
        }

        target.Append(reference[pathStart..pathEnd]);
        target.Length = root + RemoveDotSegments(target.Span[root..]);
        target.Append(reference[pathEnd..]);
    }

    /// <summary>The length of the scheme with its colon, or 0.</summary>
    private static int SchemeLength(ReadOnlySpan<byte> iri)
    {
        for (int at = 0; at < iri.Length; at++)
        {
            if (iri[at] == ':')
                return at == 0 ? 0 : at + 1;
            if (!char.IsAsciiLetter((char)iri[at]) && (at == 0 || (char)iri[at] is not ((>= '0' and <= '9') or '+' or '-' or '.')))
                break;
        }

        return 0;
    }

    private static int AuthorityLength(ReadOnlySpan<byte> rest) => rest.StartsWith("//"u8) ? 2 + EndAt(rest[2..], "/?#"u8) : 0;

    private static int EndAt(ReadOnlySpan<byte> text, ReadOnlySpan<byte> stops) =>
        text.IndexOfAny(stops) is >= 0 and var at ? at : text.Length;

    /// <summary>Section 5.2.4, in place: the output never overtakes the input. Returns the new length.</summary>
    private static int RemoveDotSegments(Span<byte> path)
    {
        int length = 0;
        for (var input = path; !input.IsEmpty;)
        {
            int slash = input[0] == '/' ? 1 : 0;
            int end = slash + EndAt(input[slash..], "/"u8);
            var segment = input[slash..end];
            if (!segment.SequenceEqual("."u8) && !segment.SequenceEqual(".."u8))
            {
                input[..end].CopyTo(path[length..]);
                length += end;
            }
            else if (slash == 0)
            {
                end = Math.Min(end + 1, input.Length);
            }
            else
            {
                length = segment.Length == 2 ? Math.Max(0, path[..length].LastIndexOf((byte)'/')) : length;
                if (end == input.Length)
                    path[length++] = (byte)'/';
            }

            input = input[end..];
        }

        return length;
    }
}
