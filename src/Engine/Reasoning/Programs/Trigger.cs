using System.Runtime.CompilerServices;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Plans;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>One atom of a clause, as an entry in a <see cref="RuleIndex"/>.</summary>
internal sealed class Trigger
{
    // For a copy: each term of the head, or the complement of the position in the pivot that it comes from.
    private readonly Fact _copy;

    /// <param name="clause">The clause.</param>
    /// <param name="constants">Its constants, by register.</param>
    /// <param name="atom">Which atom of its body; negative for any other atom.</param>
    /// <param name="slots">The atom.</param>
    /// <param name="plan">What to run for a new fact that matches it, if anything.</param>
    public Trigger(Clause clause, int[] constants, int atom, Slots slots, Plan? plan)
    {
        (Clause, Atom, Pattern, Plan) = (clause, atom, slots.Fill(constants), plan);
        var shape = clause.Shape;
        var (subject, predicate, @object) = slots;
        IsCopy = atom == 0 && shape is { HasHead: true, Body: { Atoms.Length: 1, Parts: [] } }
            && subject != predicate && predicate != @object && subject != @object && (Pattern.Subject == 0 || Pattern.Object == 0);
        _copy = IsCopy ? new Fact(Source(shape.Head.Subject), Source(shape.Head.Predicate), Source(shape.Head.Object)) : default;

        int Source(int register) =>
            shape.IsConstant(register) ? constants[register] : register == subject ? ~0 : register == predicate ? ~1 : ~2;
    }

    public Clause Clause { get; }

    public int Atom { get; }

    public Fact Pattern { get; }

    public Plan? Plan { get; }

    /// <summary>Whether every fact that the index finds for it gives a head, with no join: most rules of an ontology.</summary>
    public bool IsCopy { get; }

    /// <summary>Its neighbours in a list of the index.</summary>
    internal Trigger? Previous { get; set; }

    internal Trigger? Next { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Fact Copy(Fact pivot) => new(Pick(_copy.Subject, pivot), Pick(_copy.Predicate, pivot), Pick(_copy.Object, pivot));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Pick(int source, Fact pivot) => source >= 0 ? source : pivot[~source];
}

/// <summary>One list of a <see cref="RuleIndex"/>, for <c>foreach</c>.</summary>
internal struct Triggers(Trigger? first, Trigger? end = null)
{
    private Trigger? _next = first;

    public Trigger Current { get; private set; } = null!;

    public static Triggers Only(Trigger trigger) => new(trigger, trigger.Next);

    public readonly Triggers GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (_next == end)
            return false;

        (Current, _next) = (_next!, _next!.Next);
        return true;
    }
}
