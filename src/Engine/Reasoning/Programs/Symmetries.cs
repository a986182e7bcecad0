using Idem.Engine.Reasoning.Plans;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>Recognises the rules that have an algorithm of their own, whether a user wrote them or an axiom gave them.</summary>
internal static class Symmetries
{
    private const int LongestKey = 256;

    public static bool IsTransitive(Shape shape)
    {
        var (x, p, z) = shape.Head;
        return shape.Body is { Atoms: [var first, var second], Parts: [] } && shape.HasHead
            && shape.IsConstant(p) && (Chain(first, second) || Chain(second, first));

        bool Chain(Slots left, Slots right) =>
            left.Object is var y && left == new Slots(x, p, y) && right == new Slots(y, p, z)
            && !shape.IsConstant(Math.Min(x, Math.Min(y, z))) && x != y && y != z && x != z;
    }

    /// <summary>
    /// Splits a body into two halves that are the same but for their own variables, one about the head's subject and one about its object.
    /// What they share is the key. Atoms about the key alone go with the first half.
    /// </summary>
    public static (Body One, Body Other)? KeyHalves(Shape shape)
    {
        var (x, _, y) = shape.Head;
        var body = shape.Body;
        if (x == y || shape.IsConstant(Math.Min(x, y)) || body.Atoms.Length is < 2 or > LongestKey
            || !Array.TrueForAll(body.Parts, part => part is ValuePart))
            return null;

        // A link to a value is paired like an atom whose predicate is register 0.
        var unpaired =
            body.Atoms.Concat(body.Parts.Cast<ValuePart>().Select(link => new Slots(link.Term, 0, link.Value))).Distinct().ToList();
        var mirror = new Dictionary<int, int> { [x] = y };
        List<Slots> one = [], other = [];
        while (unpaired.FindIndex(atom => Array.Exists(atom.All, IsOwn)) is >= 0 and var index)
        {
            var atom = unpaired[index];
            int partner = unpaired.FindIndex(candidate => candidate != atom && TryMirror(atom, candidate));
            if (partner < 0)
                return null;

            one.Add(atom);
            other.Add(unpaired[partner]);
            unpaired.RemoveAll(paired => paired == atom || paired == other[^1]);
        }

        one.AddRange(unpaired);
        var ownOfOther = mirror.Where(pair => pair.Key != pair.Value).Select(pair => pair.Value).ToHashSet();
        bool separate = ownOfOther.Count == mirror.Keys.Count(IsOwn) && !one.Exists(atom => ownOfOther.Overlaps(atom.All));
        return separate && other.Count > 0 ? (Half(one), Half(other)) : null;

        bool IsOwn(int register) => mirror.TryGetValue(register, out int image) && image != register;

        bool TryMirror(Slots atom, Slots candidate)
        {
            var extended = new Dictionary<int, int>(mirror);
            foreach (var (from, to) in atom.All.Zip(candidate.All))
            {
                if (shape.IsConstant(Math.Min(from, to)) ? from != to : !extended.TryAdd(from, to) && extended[from] != to)
                    return false;
            }

            mirror = extended;
            return true;
        }

        static Body Half(List<Slots> atoms) => new(
            [.. atoms.Where(atom => atom.Predicate != 0)],
            [.. atoms.Where(atom => atom.Predicate == 0).Select(link => new ValuePart(link.Subject, link.Object))]);
    }
}
