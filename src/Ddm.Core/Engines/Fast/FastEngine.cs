namespace Ddm.Core;

/// <summary>Takes a tuned path where one suits the world, and otherwise the plain stepper with vector noise.</summary>
internal class FastEngine : SteppingEngine
{
    private readonly NoiseTape noise = new();
    private SleepingPath? sleeping;
    private PrecisePath? precise;
    private FormulaPath? formulas;
    private ColumnPath? columns;
    private VoterTurns? turns;
    private BlockPath<Voter, VoterBlocks>? voters;
    private BlockPath<Epidemic, EpidemicBlocks>? epidemics;
    private BlockPath<Majority, MajorityBlocks>? majorities;

    /// <summary>Whether other cells will take their turn at the same run, so that its noise is worth keeping.</summary>
    public bool KeepsNoise { get; set; }

    protected override Normals Normals => noise;

    protected override void Start(RunSetup setup) => noise.Start(setup.Seed, setup.Run, KeepsNoise);

    protected override IPath Choose(World world, IStepper stepper)
    {
        stepper.SkipsSettled =
            stepper is Stepper<Epidemic, double> or Stepper<Majority, double> && Frontier.Scope.Covers(world);
        if (stepper is Stepper<Voter, double> inTurns)
        {
            inTurns.VoterTurns = VoterTurns.Suits(world) && inTurns.Tracer is null ? turns ??= new() : null;
        }

        var tuned = stepper switch
        {
            Stepper<DriftDiffusion, double> paper => (sleeping ??= new(noise)).For(world)
                ?? (precise ??= new(noise)).For(world)
                ?? (formulas ??= new(noise)).For(world, DriftDiffusion.Function, paper)
                ?? (columns ??= new(noise)).For(world, paper),
            Stepper<Voter, double> voter => (voters ??= new()).For(world, default)
                ?? (columns ??= new(noise)).For(world, voter),
            Stepper<Epidemic, double> { Rule: var rule } => (epidemics ??= new()).For(world, rule),
            Stepper<Majority, double> { Rule: var rule } => (majorities ??= new()).For(world, rule),
            _ when world.Setup.Cell.Dynamics.OwnStep is { } step => (formulas ??= new(noise)).For(world, step, stepper),
            _ => null,
        };
        return tuned ?? stepper;
    }
}
