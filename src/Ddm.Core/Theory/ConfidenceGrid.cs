using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>A range of confidences, as the share of each node that lies in it.</summary>
internal sealed record Zone(double[] Shares)
{
    public int From { get; } = Shares.AsSpan().IndexOfAnyExcept(0.0);

    public int To { get; } = Shares.AsSpan().LastIndexOfAnyExcept(0.0) + 1;
}

/// <summary>
/// Nodes that hold the law of a confidence, and one step of the paper's rule on them. Between the thresholds they are
/// about one deviation of the noise apart, with 0 on a node and ±ρ halfway between two. Far beyond, the gaps widen.
/// </summary>
internal sealed class ConfidenceGrid
{
    /// <summary>Densities and their stretches are whole vectors of so many nodes.</summary>
    public const int Block = 4;

    private const double NoiseDeviations = 5.5;

    // How far beyond a threshold the nodes stay close, for those who soon fall back.
    private const double FineMargin = 3;

    // The midpoint rule's first correction. With it, the error of a tail falls with the fourth power of the spacing.
    private const double Overlap = 1.0 / 24;

    private readonly Premises premises;
    private readonly double spacing,
        negligible;
    private readonly int[] places;
    private readonly double[][] shares;
    private readonly Zone whole;
    private readonly Dictionary<int, (int FirstBlock, Vector256<double>[] Chances)[]> landings = [];

    /// <summary>Mass that would pass the reach stays at the last node, and a negligible one is dropped.</summary>
    public ConfidenceGrid(Premises premises, double reach, double negligible)
    {
        (this.premises, this.negligible) = (premises, negligible);
        var lastSilent = (int)Math.Ceiling((premises.Threshold / premises.Noise) - 0.5);
        spacing = premises.Threshold / (lastSilent + 0.5);
        List<int> upward = [.. Enumerable.Range(1, lastSilent + (int)(FineMargin / spacing))];
        for (var widening = 4; upward[^1] * spacing < reach; widening++)
        {
            upward.Add(upward[^1] + (widening / 2));
        }

        places = [.. upward.Select(place => -place).Reverse(), 0, .. upward];
        Length = RoundedUp(places.Length);
        shares = [Each(place => Above(-place)), Each(place => 1 - Above(place) - Above(-place)), Each(Above)];
        whole = new(Each(_ => 1));

        double[] Each(Func<int, double> share) => [.. places.Select(share), .. new double[Length - places.Length]];

        double Above(int place) =>
            (place - lastSilent) switch
            {
                < 0 => 0,
                0 => Overlap,
                1 => 1 - Overlap,
                _ => 1,
            };
    }

    /// <summary>The length of a density.</summary>
    public int Length { get; }

    /// <summary>For whole blocks. Each product and sum is rounded by itself, so all machines agree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        var terms = MemoryMarshal.Cast<double, Vector256<double>>(source);
        var sums = MemoryMarshal.Cast<double, Vector256<double>>(target)[..terms.Length];
        var factors = Vector256.Create(factor);
        for (var block = 0; block < terms.Length; block++)
        {
            sums[block] += terms[block] * factors;
        }
    }

    /// <summary>The confidence at a node.</summary>
    public double At(int node) => places[Math.Min(node, places.Length - 1)] * spacing;

    /// <summary>A density with all its mass at 0.</summary>
    public double[] AtRest(double mass)
    {
        var density = new double[Length];
        density[places.Length / 2] = mass;
        return density;
    }

    /// <summary>How much of each node lies at a stance.</summary>
    public double[] ShareAt(int stance) => shares[stance + 1];

    /// <summary>Adds to the target where a density, or its part in a zone, is one step later.</summary>
    /// <returns>The nodes that got some mass lie within these.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int From, int To) Step(ReadOnlySpan<double> density, int drive, Span<double> target, Zone? zone = null)
    {
        if (!landings.TryGetValue(drive, out var ofNodes))
        {
            ofNodes = landings[drive] = LandingsUnder(drive);
        }

        zone ??= whole;
        var (from, to, least, inZone) = (Length, 0, negligible, zone.Shares);
        var sums = MemoryMarshal.Cast<double, Vector256<double>>(target);
        for (var node = zone.From; node < zone.To; node++)
        {
            if (density[node] > least)
            {
                var ((first, chances), mass) = (ofNodes[node], Vector256.Create(density[node] * inZone[node]));
                var landing = sums.Slice(first, chances.Length);
                for (var block = 0; block < chances.Length; block++)
                {
                    landing[block] += chances[block] * mass;
                }

                (from, to) = (Math.Min(from, first), first + chances.Length);
            }
        }

        return (Math.Min(from, to) * Block, to * Block);
    }

    private static int RoundedUp(int count) => (count + Block - 1) / Block * Block;

    private (int, Vector256<double>[])[] LandingsUnder(int drive) =>
        Array.ConvertAll(places, place => Landing(((1 - premises.Decay) * place) + (drive / spacing)));

    /// <summary>
    /// The Gaussian around a place. Where the nodes are sparse, two share each point and keep its mean.
    /// </summary>
    private (int FirstBlock, Vector256<double>[] Chances) Landing(double centre)
    {
        var deviation = premises.Noise / spacing;
        var (chances, total) = (new double[Length], 0.0);
        var (lowest, highest) = (centre - (NoiseDeviations * deviation), centre + (NoiseDeviations * deviation));
        for (var point = (int)Math.Ceiling(lowest); point <= highest; point++)
        {
            var distance = (point - centre) / deviation;
            var weight = PortableMath.Exp(-distance * distance / 2);
            var place = Math.Clamp(point, places[0], places[^1]);
            var found = Array.BinarySearch(places, place);
            var above = Math.Max(found < 0 ? ~found : found, 1);
            var beyond = (double)(place - places[above - 1]) / (places[above] - places[above - 1]);
            chances[above - 1] += weight * (1 - beyond);
            chances[above] += weight * beyond;
            total += weight;
        }

        var first = chances.AsSpan().IndexOfAnyExcept(0.0) / Block * Block;
        var end = RoundedUp(chances.AsSpan().LastIndexOfAnyExcept(0.0) + 1);
        var shared = Array.ConvertAll(chances[first..end], chance => chance / total);
        return (first / Block, MemoryMarshal.Cast<double, Vector256<double>>(shared.AsSpan()).ToArray());
    }
}
