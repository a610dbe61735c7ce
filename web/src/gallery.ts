// The worksheets that come with the page.

import circuit from "../../scripts/circuit.mac";
import claybrook from "../../scripts/claybrook-1974.mac";
import lenstra from "../../scripts/explain-lenstra.mac";
import sasakiInaba from "../../scripts/explain-sasaki-inaba.mac";
import lecture from "../../scripts/lecture.mac";
import robot from "../../scripts/robot.mac";
import wang from "../../scripts/wang-1978.mac";
import wangRothschild from "../../scripts/wang-rothschild-1975.mac";
import welcome from "../../scripts/welcome.mac";

export const WELCOME = "Welcome";

export const GALLERY = new Map([
  [WELCOME, welcome],
  ["A lecture: five ways to factor", lecture],
  ["A filter", circuit],
  ["A robot arm", robot],
  ["Claybrook 1974: the appendix", claybrook],
  ["Wang and Rothschild 1975: the appendix", wangRothschild],
  ["Wang 1978: the appendix", wang],
  ["Lenstra 1983: a lattice", lenstra],
  ["Sasaki and Inaba: the example", sasakiInaba],
]);
