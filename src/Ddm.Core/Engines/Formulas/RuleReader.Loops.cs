namespace Ddm.Core;

// A loop over neighbours is read once, as what one tie does to the variables.
internal sealed partial class RuleReader
{
    private int loops;

    // The enumerator of the loop that is being read, and those that have been used up.
    private Part? open;
    private readonly HashSet<Part> spent = [];

    /// <summary>Reads the whole loop at its `MoveNext`, and gives the branch at which that returns false.</summary>
    private Branch Loop(Branch branch, Part enumerator)
    {
        if (open is not null || !spent.Add(enumerator))
        {
            throw new Obstacle("a loop over neighbours within another");
        }

        var (head, zero) = (frames[^1].At, terms.Whole(0));
        var comes = terms.Select(terms.Of(Operation.TakesPart, null, 1), branch.Taken, zero);
        var ties = terms.Select(comes, terms.Of(Operation.Ties, null, HeardCounts.Most), zero);
        (open, loops) = (enumerator, loops + 1);

        // Each reading finds more variables that change, until none is left.
        for (var isSteady = false; !isSteady; )
        {
            var entering = branch.Copy(terms.Whole(1));
            entering.Push(terms.Whole(1));
            var returned = Walk(entering, head.End, head.Offset);
            returned.ExpectDrawsOf(branch);
            if (returned.Pop() != enumerator)
            {
                throw new NotSupportedException();
            }

            isSteady = true;
            for (var index = 0; index < branch.Values.Count; index++)
            {
                var before = branch.Values[index];
                branch.Values[index] = Branch.Zip(before, returned.Values[index], Carry);
                isSteady &= branch.Values[index] == before;
            }
        }

        for (var index = 0; index < branch.Values.Count; index++)
        {
            branch.Values[index] = Branch.Zip(branch.Values[index], branch.Values[index], (term, _) =>
                term.Operation == Operation.Carried ? terms.Of(Operation.Total, term.Source, term.Most) : term
            );
        }

        open = null;
        branch.Push(zero);
        return branch;

        RuleTerm Carry(RuleTerm before, RuleTerm after)
        {
            if (before is { Operation: Operation.Carried, Source: LoopVariable known })
            {
                known.Next = after;
            }
            else if (before != after)
            {
                var variable = new LoopVariable(loops, ties, before);
                return variable.Carried = terms.Of(
                    Operation.Carried,
                    variable,
                    before.IsWhole ? RuleTerms.AnyInt : double.NaN
                );
            }

            return before;
        }
    }

    private Compound Neighbour() =>
        Made(
            typeof(Neighbour<>).MakeGenericType(Layout.Type),
            // "<Stance>k__BackingField"
            field =>
                field.Name.Split('<', '>')[1] switch
                {
                    nameof(Neighbour<>.Index) => terms.Of(Operation.OtherIndex, null, int.MaxValue),
                    nameof(Neighbour<>.State) => StateOf(Operation.OtherState),
                    nameof(Neighbour<>.Stance) => terms.Of(Operation.OtherStance, null, 1),
                    nameof(Neighbour<>.Weight) => terms.Of(Operation.OtherWeight, null, double.NaN),
                    nameof(Neighbour<>.IsMuted) => terms.Of(Operation.OtherMuted, null, 1),
                    nameof(Neighbour<>.IsForced) => terms.Not(terms.Not(terms.Of(Operation.OtherForced, null, 1))),
                    _ => Branch.Unknown,
                }
        );
}
