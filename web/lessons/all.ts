import { earlyExercise } from "./early-exercise.js";
import { firstSteps } from "./first-steps.js";
import { foundations } from "./foundations.js";
import type { Lesson } from "./lesson.js";
import { models } from "./models.js";
import { positions } from "./positions.js";
import { simulation } from "./simulation.js";
import { termSheets } from "./term-sheets.js";
import { trees } from "./trees.js";
import { varianceReduction } from "./variance-reduction.js";

export const topics = [
  firstSteps,
  positions,
  foundations,
  models,
  trees,
  earlyExercise,
  simulation,
  varianceReduction,
  termSheets,
];

export const lessons = topics.flatMap((topic) => topic.lessons);

export const lessonNamed = (name: unknown): Lesson | undefined => lessons.find((lesson) => lesson.name === name);
