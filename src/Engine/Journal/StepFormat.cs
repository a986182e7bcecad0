using Idem.Engine.Transactions;

namespace Idem.Engine.Journal;

// These numbers are stored. docs/storage.md says what follows each.

internal enum StepKind : byte
{
    AddQuad = 1,
    RemoveQuad = 2,
    AddRule = 3,
    RemoveRule = 4,
    Seed = 5,
}

internal enum StoredTermKind : byte
{
    Iri = 1,
    BlankNode = 2,
    String = 3,
    TaggedString = 4,
    TypedLiteral = 5,
}

/// <summary>How a quad names each of its four terms.</summary>
internal static class TermReference
{
    /// <summary>As in the block's quad before.</summary>
    public const int Repeated = 0;

    /// <summary>The term is spelt out here, and takes the next number.</summary>
    public const int New = 1;

    public const int DefaultGraph = 2;

    /// <summary>The number of the first term that a block spells out.</summary>
    public const int FirstNumber = 3;
}

/// <summary>A file that was loaded at start-up, noted so that no later start loads it again.</summary>
internal sealed record Seed(string Name, string Digest) : Change(IsAddition: true);
