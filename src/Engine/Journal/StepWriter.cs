using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using Idem.Engine.Facts;
using Idem.Engine.Terms;
using Idem.Engine.Transactions;

namespace Idem.Engine.Journal;

/// <summary>Turns changes into blocks. Each block spells out its own terms, so nothing that is stored depends on ids in memory.</summary>
internal sealed class StepWriter
{
    private const int BlockBytes = 1 << 21;

    private readonly ArrayBufferWriter<byte> _steps = new();
    private readonly Dictionary<int, int> _numbers = [];
    private readonly Dictionary<byte, byte[]> _datatypes = [];
    private int _nextNumber = TermReference.FirstNumber;
    private TermDictionary? _terms;
    private EncodedQuad? _previous;

    private bool IsFull => _steps.WrittenCount >= BlockBytes;

    /// <summary>The packed blocks of one write or checkpoint: at least one, each made when it is asked for.</summary>
    public static IEnumerable<byte[]> Pack(IEnumerable<Change> changes, Position position, long parent)
    {
        var writer = new StepWriter();
        int part = 0;
        foreach (var change in changes)
        {
            if (change is not QuadChange quads)
            {
                writer.Write(change);
                continue;
            }

            writer.Use(quads.Terms);
            foreach (var chunk in quads.Chunks)
            {
                for (int done = 0; done < chunk.Count;)
                {
                    if (writer.IsFull)
                        yield return writer.EndBlock(position, parent, part++, isLast: false);
                    done += writer.WriteUntilFull(quads.IsAddition ? StepKind.AddQuad : StepKind.RemoveQuad, chunk.AsSpan(done));
                }
            }
        }

        yield return writer.EndBlock(position, parent, part, isLast: true);
    }

    private byte[] EndBlock(Position position, long parent, int part, bool isLast)
    {
        byte[] block = new Block(position, parent, part, isLast, _steps.WrittenMemory).Pack();
        _steps.ResetWrittenCount();
        _nextNumber = TermReference.FirstNumber;
        ForgetIds();
        return block;
    }

    // A write that compacts the store goes on with other ids.
    private void Use(TermDictionary terms)
    {
        if (terms != _terms)
            ForgetIds();
        _terms = terms;
    }

    private void ForgetIds()
    {
        _numbers.Clear();
        _previous = null;
    }

    private void Write(Change change)
    {
        var (kind, name, text) = change switch
        {
            RuleChange { Rule: var rule } => (change.IsAddition ? StepKind.AddRule : StepKind.RemoveRule, rule.Name, rule.Text),
            Seed seed => (StepKind.Seed, seed.Name, seed.Digest),
            _ => throw new InvalidOperationException($"The journal has no step for a {change.GetType().Name}."),
        };
        WriteNumber((int)kind);
        WriteText(Encoding.UTF8.GetBytes(name));
        WriteText(Encoding.UTF8.GetBytes(text));
    }

    private int WriteUntilFull(StepKind kind, ReadOnlySpan<EncodedQuad> quads)
    {
        int count = 0;
        for (; count < quads.Length && !IsFull; count++)
        {
            var quad = quads[count];
            WriteNumber((int)kind);
            WriteReference(quad.Fact.Subject, _previous?.Fact.Subject);
            WriteReference(quad.Fact.Predicate, _previous?.Fact.Predicate);
            WriteReference(quad.Fact.Object, _previous?.Fact.Object);
            WriteReference(quad.Graph, _previous?.Graph);
            _previous = quad;
        }

        return count;
    }

    private void WriteReference(int id, int? previous)
    {
        if (id == previous || id == TermId.None)
        {
            WriteNumber(id == previous ? TermReference.Repeated : TermReference.DefaultGraph);
            return;
        }

        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(_numbers, id, out bool isKnown);
        WriteNumber(isKnown ? number : TermReference.New);
        if (!isKnown)
        {
            number = _nextNumber++;
            WriteTerm(_terms!.KeyOf(id));
        }
    }

    private void WriteTerm(ReadOnlySpan<byte> key)
    {
        var kind = key[0] switch
        {
            TermKey.IriTag => StoredTermKind.Iri,
            TermKey.BlankNodeTag => StoredTermKind.BlankNode,
            TermKey.StringTag => StoredTermKind.String,
            TermKey.LanguageTag => StoredTermKind.TaggedString,
            _ => StoredTermKind.TypedLiteral,
        };
        var text = TermKey.TextOf(key);
        WriteNumber((int)kind);
        WriteText(text);
        if (key[0] is TermKey.LanguageTag or TermKey.DatatypeTag)
            WriteText(key[(text.Length + 2)..]);
        else if (kind == StoredTermKind.TypedLiteral)
            WriteText(CommonDatatype(key));
    }

    private byte[] CommonDatatype(ReadOnlySpan<byte> key) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_datatypes, key[0], out _) ??=
            Encoding.UTF8.GetBytes(((Literal)TermKey.Decode(key)).Datatype.Value);

    private void WriteText(ReadOnlySpan<byte> text)
    {
        WriteNumber(text.Length);
        _steps.Write(text);
    }

    private void WriteNumber(int number)
    {
        var bytes = _steps.GetSpan(5);
        int length = 0;
        for (; number >= 0x80; number >>= 7)
            bytes[length++] = (byte)(number | 0x80);
        bytes[length++] = (byte)number;
        _steps.Advance(length);
    }
}
