import type { Request } from "../../wasm/generated/request.js";
import { flat, put } from "./settings.js";

/** Longstaff and Schwartz (2001), section 1: a put on eight paths, exercisable after 1, 2 and 3 years. */
export function eightPaths(type: "least-squares" | "exercise-boundary"): Request {
  const givenPaths = [
    [1, 1.09, 1.08, 1.34],
    [1, 1.16, 1.26, 1.54],
    [1, 1.22, 1.07, 1.03],
    [1, 0.93, 0.97, 0.92],
    [1, 1.11, 1.56, 1.52],
    [1, 0.76, 0.77, 0.9],
    [1, 0.92, 0.84, 1.01],
    [1, 0.88, 1.22, 1.34],
  ];
  return {
    ...flat(1, 0.06, 0, 0.2),
    contract: { ...put(1.1, 3), exercise: "bermudan", exerciseDates: 3 },
    method: type === "least-squares" ? { type, givenPaths, degree: 2 } : { type, givenPaths },
  };
}
