using Idem.Engine.Facts;
using Idem.Engine.Rules;
using Idem.Engine.Terms;

namespace Idem.Engine.Transactions;

/// <summary>One step of a write. Taking a write's steps in order on the state before it gives the state after it.</summary>
internal abstract record Change(bool IsAddition);

/// <summary>
/// Quads that were put into, or taken out of, exactly the graphs that they name. Some added ones may have been there already.
/// </summary>
internal sealed record QuadChange(bool IsAddition, TermDictionary Terms, IReadOnlyList<ArraySegment<EncodedQuad>> Chunks)
    : Change(IsAddition);

internal sealed record RuleChange(bool IsAddition, Rule Rule) : Change(IsAddition);
