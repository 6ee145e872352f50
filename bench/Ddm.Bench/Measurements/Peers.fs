/// Us against Julia, NumPy and Mesa, at one thread.
module internal Ddm.Bench.Peers

/// The runs are chosen so that each process computes for a few seconds. A peer with none would take too long.
type Cell =
    { Name: string
      Title: string
      Settings: string
      Targets: Target list
      Runs: int
      JuliaRuns: int
      NumPyRuns: int
      MesaRuns: int }

let twoSources: Cell =
    { Name = "two-sources"
      Title = "two sources at (8, 0.3), N = 100"
      Settings = "tau=8 plus=0.3 minus=0.3"
      Targets = [ AtLeast 12.0 ]
      Runs = 16384
      JuliaRuns = 384
      NumPyRuns = 128
      MesaRuns = 2 }

let unsettled: Cell =
    { twoSources with
        Name = "unsettled"
        Title = "nothing settles (σ = 2, δ = 0.2), N = 100"
        Settings = "sigma=2 delta=0.2"
        Targets = [ AtLeast 4.0 ]
        Runs = 8192 }

let cells (bench: Bench) : Cell list =
    let many = Bench.sized bench 128_000 |> min 100_000

    let juliaOnly =
        { twoSources with
            Runs = 8192
            NumPyRuns = 0
            MesaRuns = 0 }

    [ { twoSources with
          Name = "silence"
          Title = "one source at (1, 0.02), N = 100"
          Settings = "tau=1 plus=0.02"
          Targets = [ AtLeast 25.0 ] }
      { twoSources with
          Name = "one-source"
          Title = "one source at (8, 0.3), N = 100"
          Settings = "tau=8 plus=0.3"
          Runs = 32768
          MesaRuns = 0 }
      twoSources
      { Name = "thousand"
        Title = "two sources at (8, 0.3), N = 1000"
        Settings = twoSources.Settings + " agents=1000"
        Targets = [ AtLeast 25.0 ]
        Runs = 2048
        JuliaRuns = 48
        NumPyRuns = 12
        MesaRuns = 0 }
      { Name = "hundred-thousand"
        Title = $"two sources at (8, 0.3), N = {many:N0}"
        Settings = twoSources.Settings + $" agents={many}"
        Targets = [ AtLeast 25.0 ]
        Runs = (if bench.Quick then 512 else 16)
        JuliaRuns = 1
        NumPyRuns = 0
        MesaRuns = 0 }
      unsettled
      { juliaOnly with
          Name = "flipping"
          Title = "most agents flip at most steps (δ = 1, σ = 2, ρ = 2)"
          Settings = "delta=1 sigma=2 rho=2"
          Targets = [ AtLeast 4.0 ] }
      { juliaOnly with
          Name = "flickering"
          Title = "a few flip at every step (δ = 1, σ = 2)"
          Settings = "delta=1 sigma=2"
          Targets = [ AtLeast 6.0 ] }
      { juliaOnly with
          Name = "noiseless"
          Title = "no noise (σ = 0), two sources at (8, 0.3)"
          Settings = twoSources.Settings + " sigma=0"
          Targets = [ AtLeast 15.0 ]
          Runs = 65536 } ]

let gridSettings: string = "tau=0:10 sources=0:0.02:0.5"

/// As many as the figure has.
let gridRuns: int = 1024

let private gridCells: string list =
    [ for tau in 0..10 do
          for percent in 0..2..50 -> $"tau={tau} plus={float percent / 100.0} minus={float percent / 100.0}" ]

let private juliaGridRuns: int = 6

let compared (work: string) (peer: string) (targets: Target list) (ours: Trial list) (theirs: Trial list) : Line =
    Compared
        { Work = work
          Peer = peer
          Theirs = Contenders.perRun theirs
          Ours = Contenders.perRun ours
          OursWithStart = ours |> List.map (fun trial -> trial.WholeSeconds / trial.Runs)
          Targets = targets }

let cell (cell: Cell) (bench: Bench) : Line list =
    let skipped, peers = ResizeArray(), ResizeArray()

    for name, runs, targets, find in
        [ "Julia", cell.JuliaRuns, cell.Targets, (fun () -> Contenders.julia bench 1)
          "NumPy", cell.NumPyRuns, [], (fun () -> Contenders.python bench "numpy_peer.py")
          "Mesa", cell.MesaRuns, [], (fun () -> Contenders.python bench "mesa_peer.py") ] do
        try
            if runs > 0 then
                peers.Add((name, targets, find () cell.Settings runs))
        with :? UnavailableException as lack ->
            skipped.Add(Skipped $"{name}: {lack.Message}")

    [ yield! skipped
      if peers.Count > 0 then
          let trials =
              Contenders.ours bench 1 cell.Settings cell.Runs
              :: [ for _, _, peer in peers -> peer ]
              |> Bench.alternate bench

          for (name, targets, _), theirs in Seq.zip peers trials.Tail do
              compared cell.Title name targets trials.Head theirs
              Agreement.check name trials.Head theirs ]

/// The 36 cells without sources are equal, so we compute one of them where Julia computes each. The second line
/// leaves them out on both sides.
let grid (bench: Bench) : Line list =
    let trials =
        Bench.alternate
            bench
            [ Contenders.ours bench 1 gridSettings gridRuns
              Contenders.juliaCells bench gridCells juliaGridRuns
              Contenders.ours bench 1 "tau=1:10 sources=0.02:0.02:0.5" gridRuns ]

    let withSources (trial: Trial) =
        let hasSources (row: Row) =
            float row["tau"] > 0.0 && float row["plus"] > 0.0

        Contenders.ofPeerRows (List.filter hasSources trial.Rows) trial.WholeSeconds

    [ compared "figure 5's 286 cells, of which 251 differ" "Julia" [ AtLeast 130.0 ] trials[0] trials[1]
      compared "its 250 cells with sources" "Julia" [] trials[2] (List.map withSources trials[1])
      Agreement.check "Julia" trials[0] trials[1] ]
