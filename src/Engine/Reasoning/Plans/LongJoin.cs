using System.Runtime.InteropServices;

namespace Idem.Engine.Reasoning.Plans;

/// <summary>
/// Plans the body that a long list gives: an intersection, a key or a chain. The <see cref="Planner"/> weighs all that is left at each
/// step, which for each atom as the pivot is cubic. Here a step takes constant time: it is the next premise about the variable that was
/// bound last. Such a plan has no branches, so its steps are chosen one after another and share this state.
/// </summary>
/// <param name="start">The point at which the body was entered.</param>
/// <param name="index">The body.</param>
/// <param name="pivot">The atoms before this one see only old facts.</param>
/// <param name="outputs">The registers after which one match of the rest is enough, if any.</param>
/// <param name="finish">What to do with a match.</param>
internal sealed class LongJoin(Planner start, LongJoin.Index index, int pivot, int[]? outputs, Func<Planner, Step> finish)
{
    private readonly Slots[] _atoms = index.Body.Atoms;
    private readonly HashSet<int> _bound = [];
    private readonly HashSet<int> _done = [];
    private readonly Stack<(int Register, int Next)> _leads = [];
    private int _firstLeft;
    private bool _seeksOneMatch;

    /// <summary>The plan that starts from a fact for the pivot.</summary>
    public Plan FromPivot()
    {
        _done.Add(pivot);
        return new Plan(Bind(_atoms[pivot]), Rest(), ReadsOldFacts: pivot > 0);
    }

    /// <summary>The first step of the plan that starts from some bound variables.</summary>
    public Step From(IEnumerable<int> variables)
    {
        foreach (int register in variables)
            _leads.Push((register, 0));
        return Choose();
    }

    private Planner Rest() => Planner.Deferred(() => _done.Count % EnsureStack.Every == 0 ? new EnsureStack(Choose()) : Choose());

    private Step Choose()
    {
        if (_done.Count == index.Premises)
            return _seeksOneMatch ? Found.Instance : finish(start.With(_bound));
        if (!_seeksOneMatch && outputs is not null && Array.TrueForAll(outputs, HasId))
        {
            _seeksOneMatch = true;
            return new Witness(Rest(), finish(start.With(_bound)));
        }

        int premise = TakeNext();
        if (premise >= _atoms.Length)
            return Link((ValuePart)index.Body.Parts[premise - _atoms.Length]);
        if (Array.TrueForAll(_atoms[premise].All, HasId))
            return new Check(_atoms, [premise], pivot, Rest());

        var pattern = _atoms[premise].Select(register => HasId(register) ? register : 0);
        return new Scan(pattern, Bind(_atoms[premise]), old: premise < pivot, Rest());
    }

    private Step Link(ValuePart link)
    {
        if (HasId(link.Term))
            return new ValueOf(link, Fill(link.Value), Rest());

        Fill(link.Term);
        return new SpellingsOf(link, Rest());
    }

    private int TakeNext()
    {
        while (_leads.TryPop(out var lead))
        {
            if (index.PremisesAbout(lead.Register) is not { } premises || lead.Next == premises.Count)
                continue;

            _leads.Push((lead.Register, lead.Next + 1));
            if (_done.Add(premises[lead.Next]))
                return premises[lead.Next];
        }

        while (!_done.Add(_firstLeft))
            _firstLeft++;
        return _firstLeft;
    }

    // The subject is followed first. It leads back along a chain, to the atoms that see only old facts and so fail soonest.
    private Binding Bind(Slots atom)
    {
        var binding = new Binding(atom, Fill(atom.Subject), Fill(atom.Predicate), Fill(atom.Object));
        if (binding.FillsSubject)
            _leads.Push((atom.Subject, 0));
        return binding;
    }

    private bool HasId(int register) => start.HasId(register) || _bound.Contains(register);

    /// <summary>Marks a register as bound. True if it was free.</summary>
    private bool Fill(int register)
    {
        if (start.HasId(register) || !_bound.Add(register))
            return false;

        _leads.Push((register, 0));
        return true;
    }

    /// <summary>A body whose premises are numbered, atoms first, and listed by register. All its plans share it.</summary>
    internal sealed class Index
    {
        private const int FewestAtoms = 64;

        private readonly Dictionary<int, List<int>> _byRegister = [];

        private Index(Body body)
        {
            Body = body;
            var links = body.Parts.Cast<ValuePart>().Select(link => new[] { link.Term, link.Value });
            foreach (var (premise, registers) in body.Atoms.Select(atom => atom.All).Concat(links).Index())
            {
                foreach (int register in registers)
                    (CollectionsMarshal.GetValueRefOrAddDefault(_byRegister, register, out _) ??= []).Add(premise);
            }
        }

        public Body Body { get; }

        public int Premises => Body.Atoms.Length + Body.Parts.Length;

        /// <summary>Null unless the body is long, and has nothing but atoms and their values.</summary>
        public static Index? Of(Body body) =>
            body.Atoms.Length >= FewestAtoms && Array.TrueForAll(body.Parts, part => part is ValuePart) ? new Index(body) : null;

        public List<int>? PremisesAbout(int register) => _byRegister.GetValueOrDefault(register);
    }
}
