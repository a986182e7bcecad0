using System.Buffers;
using System.Text;
using Idem.Engine.Facts;
using Idem.Engine.Formats.Syntax;
using Idem.Engine.Rules;
using Idem.Engine.Terms;
using Idem.Engine.Transactions;

namespace Idem.Engine.Journal;

/// <summary>Takes the steps of blocks again, in a write. Nothing is reasoned over until that write is prepared.</summary>
internal sealed class StepReader(Write write)
{
    private const int ChunkQuads = 4096;

    private readonly List<int> _ids = [];
    private readonly List<EncodedQuad> _additions = [];
    private readonly ArrayBufferWriter<byte> _key = new();
    private ReadOnlyMemory<byte> _steps;
    private int _offset;
    private EncodedQuad _previous;

    public List<Seed> Seeds { get; } = [];

    /// <summary>Returns the number of steps.</summary>
    /// <exception cref="InvalidDataException">The bytes are not steps.</exception>
    public int Apply(ReadOnlyMemory<byte> steps)
    {
        (_steps, _offset, _previous) = (steps, 0, default);
        _ids.Clear();
        int count = 0;
        for (; _offset < steps.Length; count++)
            Apply((StepKind)ReadNumber());
        AssertAdditions();
        return count;
    }

    private void Apply(StepKind kind)
    {
        switch (kind)
        {
            case StepKind.AddQuad:
                _additions.Add(ReadQuad());
                break;
            case StepKind.RemoveQuad:
                AssertAdditions();
                write.RemoveExactly(ReadQuad());
                break;
            case StepKind.AddRule:
                write.AddRule(ReadRule());
                break;
            case StepKind.RemoveRule:
                write.RemoveRule(ReadRule());
                break;
            case StepKind.Seed:
                Seeds.Add(new Seed(ReadString(), ReadString()));
                break;
            default:
                throw new InvalidDataException($"A block has a step of the unknown kind {kind}.");
        }
    }

    // A run of additions goes in together, so that all workers can share a long one.
    private void AssertAdditions()
    {
        if (_additions.Count > 0)
            write.Add([.. _additions.Chunk(ChunkQuads).Select(chunk => new ArraySegment<EncodedQuad>(chunk))]);
        _additions.Clear();
    }

    private Rule ReadRule()
    {
        string name = ReadString();
        return RuleParser.Parse(ReadString(), name, write.Options) is [var rule]
            ? rule with { Name = name }
            : throw new InvalidDataException($"The text of the rule {name} is not one rule.");
    }

    private EncodedQuad ReadQuad()
    {
        var (subject, predicate, @object) = _previous.Fact;
        var fact = new Fact(ReadReference(subject), ReadReference(predicate), ReadReference(@object));
        if (fact.Subject == TermId.None || fact.Predicate == TermId.None || fact.Object == TermId.None)
            throw new InvalidDataException("A block has a quad with a term missing.");
        return _previous = new EncodedQuad(fact, ReadReference(_previous.Graph));
    }

    private int ReadReference(int previous) => ReadNumber() switch
    {
        TermReference.Repeated => previous,
        TermReference.New => ReadTerm(),
        TermReference.DefaultGraph => TermId.None,
        var number when number - TermReference.FirstNumber < _ids.Count => _ids[number - TermReference.FirstNumber],
        _ => throw new InvalidDataException("A block refers to a term that it does not have."),
    };

    private int ReadTerm()
    {
        var kind = (StoredTermKind)ReadNumber();
        var text = ReadText();
        var suffix = kind is StoredTermKind.TaggedString or StoredTermKind.TypedLiteral ? ReadText() : default;
        byte tag = kind switch
        {
            StoredTermKind.Iri => TermKey.IriTag,
            StoredTermKind.BlankNode => TermKey.BlankNodeTag,
            StoredTermKind.String => TermKey.StringTag,
            StoredTermKind.TaggedString => TermKey.LanguageTag,
            StoredTermKind.TypedLiteral => TermKey.TagOf(suffix),
            _ => throw new InvalidDataException($"A block has a term of the unknown kind {kind}."),
        };

        _key.ResetWrittenCount();
        _key.Write([tag]);
        _key.Write(text);
        if (tag is TermKey.LanguageTag or TermKey.DatatypeTag)
        {
            _key.Write([TermKey.Separator]);
            _key.Write(suffix);
        }

        _ids.Add(write.Terms.Writer.Intern(_key.WrittenSpan));
        return _ids[^1];
    }

    private string ReadString() => Encoding.UTF8.GetString(ReadText());

    private ReadOnlySpan<byte> ReadText()
    {
        int length = ReadNumber();
        if (length > _steps.Length - _offset)
            throw new InvalidDataException("A block ends in the middle of a text.");

        _offset += length;
        return _steps.Span.Slice(_offset - length, length);
    }

    private int ReadNumber()
    {
        var bytes = _steps.Span;
        long number = 0;
        for (int shift = 0; shift < 32 && _offset < bytes.Length; shift += 7)
        {
            byte next = bytes[_offset++];
            number |= (long)(next & 0x7F) << shift;
            if (next < 0x80 && number <= int.MaxValue)
                return (int)number;
        }

        throw new InvalidDataException("A block has a number that does not end.");
    }
}
