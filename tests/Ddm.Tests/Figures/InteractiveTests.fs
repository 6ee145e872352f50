module Ddm.Tests.InteractiveTests

open System
open System.Diagnostics
open System.IO
open Expecto
open Ddm.Figures

/// Draws the sample through reflection, since a script sees nothing internal.
let private script =
    """
open System.Reflection
let folder, output = fsi.CommandLineArgs[1], fsi.CommandLineArgs[2]
let load name = Assembly.LoadFrom(System.IO.Path.Combine(folder, name + ".dll"))
let any = BindingFlags.Static ||| BindingFlags.Instance ||| BindingFlags.Public ||| BindingFlags.NonPublic
let figure = (load "Ddm.Tests").GetType("Ddm.Tests.InteractiveTests").GetMethod("sample", any).Invoke(null, [||])
let drawn = (load "Ddm.Experiments").GetType("Ddm.Figures.Drawing").GetMethod("draw", any).Invoke(null, [| figure |])
let field name = drawn.GetType().GetProperty(name, any).GetValue drawn
System.IO.File.WriteAllBytes(output + ".png", field "Png" :?> byte[])
System.IO.File.WriteAllBytes(output + ".pdf", field "Pdf" :?> byte[])
"""

let internal sample () =
    let cells = array2D [ [ SampleFigures.shade 0.2; SampleFigures.shade 0.7 ] ]
    SampleFigures.alone (Chart.Heatmap(SampleFigures.grid 1 2, "D̄", (0.0, 1.0), cells))

[<Tests>]
let tests =
    testList
        "Drawing in F# Interactive"
        [ test "another process, with no deps.json to find Skia by, draws the same bytes" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()

              let arguments =
                  [ "fsi"
                    scratch.Write("draw.fsx", script)
                    AppContext.BaseDirectory
                    scratch.Path "drawn" ]

              use fsi =
                  Process.Start(ProcessStartInfo("dotnet", arguments, RedirectStandardError = true))

              let errors = fsi.StandardError.ReadToEnd()
              fsi.WaitForExit()
              Expect.equal fsi.ExitCode 0 errors
              let expected = Drawing.draw (sample ())
              Expect.isTrue (File.ReadAllBytes(scratch.Path "drawn.pdf") = expected.Pdf) "the PDF"
              Expect.isTrue (File.ReadAllBytes(scratch.Path "drawn.png") = expected.Png) "the PNG"
          } ]
