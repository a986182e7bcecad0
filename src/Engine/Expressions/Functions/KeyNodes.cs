using System.Text;
using Idem.Engine.Terms;

namespace Idem.Engine.Expressions.Functions;

/// <summary>isIRI, isBLANK or isLITERAL, answered from a variable's dictionary key where it has one.</summary>
internal sealed class KindTestNode(TermKind kind, CompiledExpr operand) : CompiledTest
{
    public override bool? Test(Bindings row)
    {
        if (operand is VariableNode variable && row.KeyOf(variable.Slot) is { IsEmpty: false } key)
            return TermKey.KindOf(key) == kind;

        return operand.Evaluate(row) switch
        {
            null => null,
            Iri => kind == TermKind.Iri,
            BlankNode => kind == TermKind.BlankNode,
            _ => kind == TermKind.Literal,
        };
    }
}

/// <summary><c>=</c> or <c>!=</c>. A resource equals only itself, so if one side is a resource, two dictionary keys settle it.</summary>
internal sealed class KeyEqualityNode(bool equal, int slot, CompiledExpr other, CompiledExpr general) : CompiledTest
{
    private readonly byte[]? _constantKey =
        other is ConstantNode { Term: Iri iri } && Ascii.IsValid(iri.Value) ? [.. TermDictionary.Encode(iri)] : null;

    /// <summary>Puts the shortcut in front of <paramref name="general"/> if the arguments allow it.</summary>
    public static CompiledExpr Before(CompiledExpr general, Builtin test, CompiledExpr[] arguments) =>
        arguments is [VariableNode variable, VariableNode or ConstantNode { Term: Iri }]
            ? new KeyEqualityNode(test == Builtin.Equal, variable.Slot, arguments[1], general)
            : KeyTextNode.Before(general, test, arguments);

    public override bool? Test(Bindings row)
    {
        var left = row.KeyOf(slot);
        var right = other is VariableNode variable ? row.KeyOf(variable.Slot) : _constantKey;
        return left.IsEmpty || right.IsEmpty || (TermKey.KindOf(left) == TermKind.Literal && TermKey.KindOf(right) == TermKind.Literal)
            ? general.Test(row)
            : left.SequenceEqual(right) == equal;
    }
}

/// <summary>
/// A test of <c>?x</c>, <c>STR(?x)</c> or <c>LANG(?x)</c> against a constant string, run on the UTF-8 of the dictionary key.
/// Whatever the key does not settle is left to the general node.
/// </summary>
internal sealed class KeyTextNode(Builtin test, int slot, KeyTextNode.Part part, byte[] needle, CompiledExpr general) : CompiledTest
{
    internal enum Part
    {
        Term,
        Str,
        Lang,
    }

    /// <summary>Puts the shortcut in front of <paramref name="general"/> if the arguments allow it.</summary>
    public static CompiledExpr Before(CompiledExpr general, Builtin test, CompiledExpr[] arguments)
    {
        if (arguments[1] is not ConstantNode constant || constant.Term.AsSimple() is not { Value: var text })
            return general;

        byte[] needle = Encoding.UTF8.GetBytes(text);
        return arguments[0] switch
        {
            _ when Encoding.UTF8.GetString(needle) != text => general,
            VariableNode variable => new KeyTextNode(test, variable.Slot, Part.Term, needle, general),
            UnaryNode { Argument: VariableNode variable } call when call.Function == TermFunctions.Str =>
                new KeyTextNode(test, variable.Slot, Part.Str, needle, general),
            UnaryNode { Argument: VariableNode variable } call when call.Function == TermFunctions.Lang =>
                new KeyTextNode(test, variable.Slot, Part.Lang, needle, general),
            _ => general,
        };
    }

    public override bool? Test(Bindings row)
    {
        var key = row.KeyOf(slot);
        if (key.IsEmpty || !Settles(key[0]))
            return general.Test(row);

        var text = TermKey.TextOf(key);
        if (part == Part.Lang)
            text = key[0] == TermKey.LanguageTag ? key[(text.Length + 2)..] : default;

        return test switch
        {
            Builtin.Contains => text.IndexOf(needle) >= 0,
            Builtin.StrStarts => text.StartsWith(needle),
            Builtin.StrEnds => text.EndsWith(needle),
            _ => text.SequenceEqual(needle) == (test == Builtin.Equal),
        };
    }

    private bool Settles(byte tag) => part switch
    {
        Part.Str => tag != TermKey.BlankNodeTag,
        Part.Lang => tag is TermKey.StringTag or TermKey.LanguageTag,
        _ => tag == TermKey.StringTag || (tag == TermKey.LanguageTag && test is not (Builtin.Equal or Builtin.NotEqual)),
    };
}
