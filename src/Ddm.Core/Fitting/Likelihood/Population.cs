namespace Ddm.Core.Fitting;

/// <summary>A model for each kind of person. Unless settings differ between people, there is one kind.</summary>
/// <param name="Models">All have the same rule.</param>
/// <param name="KindOf">The place of a trial's person among them.</param>
internal sealed record Population(PersonModel[] Models, Func<Trial, int, int> KindOf)
{
    public Dynamics Dynamics => Models[0].Dynamics;

    /// <inheritdoc cref="PersonFilter.LogLikelihoods"/>
    public double[] LogLikelihoods(Study study, long seed, Func<int, bool> isCounted, double leastLapse)
    {
        var heights = new double[study.Units.Length];
        foreach (var (kind, model) in Models.Index())
        {
            var ofKind = PersonFilter
                .For(study, model, seed)
                .LogLikelihoods(isCounted, leastLapse, person =>
                    KindOf(person.Trial, person.Occasions[0].Person) == kind
                );
            heights = [.. heights.Zip(ofKind, (sum, height) => sum + height)];
        }

        return heights;
    }
}
