# Many cells on the Julia baseline, in one process: its header and its row for each.
#
#   julia -t 1 cells.jl tau=1,plus=0.1 tau=2,plus=0.1 + runs=8 seed=1

# The baseline ends by running one cell, which is left out here.
include(expression -> expression == :(main(ARGS)) ? nothing : expression, joinpath(@__DIR__, "baseline.jl"))

divide = findfirst(==("+"), ARGS)
for cell in ARGS[1:divide-1]
    main([String.(split(cell, ",")); ARGS[divide+1:end]])
end
