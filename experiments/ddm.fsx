// Gives `dotnet fsi` and editors the libraries of this checkout. `dotnet build` puts them in artifacts/lib.
module DdmPreamble

#r "../artifacts/lib/MathNet.Numerics.dll"
#r "../artifacts/lib/CsvHelper.dll"
#r "../artifacts/lib/SkiaSharp.dll"
#r "../artifacts/lib/Ddm.Core.dll"
#r "../artifacts/lib/Ddm.Experiments.dll"
