using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation;

/// <summary>A place in the row. A variable has one for each of its scopes; a constant has one that is filled at the start.</summary>
/// <param name="index">Where in the row it is.</param>
/// <param name="operand">What it holds.</param>
/// <param name="primes">How many variables of the same name it hides.</param>
internal sealed class Slot(int index, Operand operand, int primes = 0)
{
    public int Index => index;

    public Operand Operand => operand;

    public int Primes => primes;

    public bool IsVariable => operand is Variable;

    public static string List(IEnumerable<Slot> slots) => string.Join(' ', slots);

    public override int GetHashCode() => index;

    public override string ToString() => operand.Print() + new string('\'', primes);
}
