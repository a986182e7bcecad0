using System.Globalization;
using System.Text;

namespace Idem.Engine.Explanation.Printing;

/// <summary>
/// Prints each fact above its premises. A derived step that is used again gets a number, and is spelt out once.
/// So does one that lies too deep to indent, and its tree follows at the margin: the text grows in proportion to the steps.
/// </summary>
internal sealed class TreePrinter(Proof proof, Wording wording)
{
    private const int DeepestIndent = 12;

    private readonly StringBuilder _text = new();
    private readonly Dictionary<ProofStep, int> _numbers = [];
    private readonly Queue<ProofStep> _postponed = [];
    private readonly HashSet<ProofStep> _shared =
        [.. proof.Steps.SelectMany(step => step.Premises).CountBy(step => step).Where(uses => uses.Value > 1).Select(uses => uses.Key)];

    public static string Print(Proof proof, Wording wording) =>
        proof.Holds ? new TreePrinter(proof, wording).Print(proof.Conclusion) : wording.DenialOf(proof) + "\n";

    private string Print(ProofStep conclusion)
    {
        SpellOut(conclusion, indent: "", depth: 0);
        while (_postponed.TryDequeue(out var step))
        {
            _text.Append('\n');
            SpellOut(step, indent: "", depth: 0);
        }

        return _text.ToString();
    }

    private void SpellOut(ProofStep step, string indent, int depth)
    {
        if (_numbers.TryGetValue(step, out int number))
            _text.Append(CultureInfo.InvariantCulture, $"[{number}] ");
        _text.Append(wording.LineOf(step)).Append('\n');

        int left = step.Premises.Count + step.Phrases.Length;
        foreach (var premise in step.Premises)
        {
            StartBranch();
            Mention(premise, indent + (left == 0 ? "   " : "│  "), depth + 1);
        }

        foreach (var phrase in step.Phrases)
            StartBranch().Append(wording.Of(phrase)).Append('\n');

        StringBuilder StartBranch() => _text.Append(indent).Append(--left == 0 ? "└─ " : "├─ ");
    }

    private void Mention(ProofStep step, string indent, int depth)
    {
        bool isLeaf = step.Premises.Count + step.Phrases.Length == 0;
        bool isNew = !_numbers.ContainsKey(step);
        if (!isLeaf && isNew && (_shared.Contains(step) || depth == DeepestIndent))
            _numbers[step] = _numbers.Count + 1;

        if (isLeaf || (isNew && depth < DeepestIndent))
        {
            SpellOut(step, indent, depth);
            return;
        }

        _text.Append(CultureInfo.InvariantCulture, $"{wording.FactOf(step)}  (see [{_numbers[step]}])\n");
        if (isNew)
            _postponed.Enqueue(step);
    }
}
