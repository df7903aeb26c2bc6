/** One sentence about each built-in. The editor loads them on demand, and the reference reads them. */
import admin from './admin.json';
import archive from './archive.json';
import array from './array.json';
import bin from './bin.json';
import cache from './cache.json';
import client from './client.json';
import convert from './convert.json';
import crypto from './crypto.json';
import csv from './csv.json';
import db from './db.json';
import fetch from './fetch.json';
import file from './file.json';
import fn from './fn.json';
import ft from './ft.json';
import geo from './geo.json';
import hash from './hash.json';
import hof from './hof.json';
import html from './html.json';
import http from './http.json';
import index from './index.json';
import inspect from './inspect.json';
import job from './job.json';
import jobs from './jobs.json';
import json from './json.json';
import lazy from './lazy.json';
import map from './map.json';
import math from './math.json';
import out from './out.json';
import proc from './proc.json';
import prof from './prof.json';
import random from './random.json';
import repo from './repo.json';
import request from './request.json';
import rest from './rest.json';
import session from './session.json';
import sessions from './sessions.json';
import sql from './sql.json';
import string from './string.json';
import strings from './strings.json';
import unit from './unit.json';
import update from './update.json';
import user from './user.json';
import util from './util.json';
import validate from './validate.json';
import web from './web.json';
import xquery from './xquery.json';
import xslt from './xslt.json';
import zip from './zip.json';

/** By prefix, and then by local name. */
export const DESCRIPTIONS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  admin,
  archive,
  array,
  bin,
  cache,
  client,
  convert,
  crypto,
  csv,
  db,
  fetch,
  file,
  fn,
  ft,
  geo,
  hash,
  hof,
  html,
  http,
  index,
  inspect,
  job,
  jobs,
  json,
  lazy,
  map,
  math,
  out,
  proc,
  prof,
  random,
  repo,
  request,
  rest,
  session,
  sessions,
  sql,
  string,
  strings,
  unit,
  update,
  user,
  util,
  validate,
  web,
  xquery,
  xslt,
  zip,
};

/** For a built-in's own name, such as `fn:count`, and not for an alias. */
export function descriptionOf(name: string): string | undefined {
  const [prefix, local] = name.split(':');
  return DESCRIPTIONS[prefix]?.[local];
}
