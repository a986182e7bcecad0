using System.Runtime.CompilerServices;
using Idem.Engine.Facts;

namespace Idem.Engine.Reasoning.Plans;

/// <summary>Unifies an atom with a fact: each position fills a register that was free, or must agree with one that is bound.</summary>
internal readonly record struct Binding(Slots Atom, bool FillsSubject, bool FillsPredicate, bool FillsObject)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryUnify(int[] registers, Fact fact) =>
        Unify(ref registers[Atom.Subject], fact.Subject, FillsSubject)
        && Unify(ref registers[Atom.Predicate], fact.Predicate, FillsPredicate)
        && Unify(ref registers[Atom.Object], fact.Object, FillsObject);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Unify(ref int register, int term, bool fills)
    {
        if (fills)
            register = term;
        return register == term;
    }
}
