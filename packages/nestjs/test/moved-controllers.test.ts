import * as nest from '@nestjs/common';
import { Container } from '@tenon/core';
import { Controller, Get, Post, controllers } from '@tenon/express';
import { createApp } from '@tenon/modules';

class DenyAll {
  canActivate() {
    return false;
  }
}
const CurrentUser = nest.createParamDecorator(() => 'ada');

const refusalOf = (cls: any) =>
  createApp({ module: class App {}, controllers: [cls] }).then(
    () => undefined,
    (error) => error.diagnostics[0],
  );

test("a controller with NestJS's decorators is refused, by a module and by controllers()", async () => {
  @nest.UseGuards(DenyAll)
  @Controller('/admin')
  class Admin {
    @Post('/wipe')
    @nest.HttpCode(202)
    wipe(@nest.Body() dto: unknown) {}
    @nest.Get('/old')
    old() {}
  }
  const { code, message, fix } = await refusalOf(Admin);
  expect([code, message, fix]).toEqual([
    'invalid-module',
    'controllers[0] of the dynamic App is Admin, which has decorators that only NestJS acts on: @UseGuards on the class; @HttpCode and @Body on wipe(); @Get on old().',
    "keep the controller in NestJS, with @tenon/nestjs; or replace them. For @UseGuards, write it as middleware, as in @Controller('/path', requireUser) or @Get('/path', requireUser). For @HttpCode, call res.status(). For @Body, take (req, res, next), and read the value from req. For @Get, import the decorator from @tenon/express.",
  ]);
  expect(() => controllers(new Container(), [Admin])).toThrow(/^invalid-route: Admin has .*@UseGuards on the class/);
});

test.each<[string, any]>([
  ['@UseGuards', nest.UseGuards(DenyAll)],
  ['@UsePipes', nest.UsePipes(nest.ParseIntPipe)],
  ['@UseInterceptors', nest.UseInterceptors(class Logging {})],
  ['@UseFilters', nest.UseFilters(class Errors {})],
  ['@HttpCode', nest.HttpCode(204)],
  ['@Header', nest.Header('a', 'b')],
  ['@Redirect', nest.Redirect('/')],
  ['@Render', nest.Render('page')],
  ['@Sse', nest.Sse()],
  ['@Version', nest.Version('1')],
])('%s is found on an inherited method', async (name, decorator) => {
  class Base {
    @Get()
    @decorator
    list() {}
  }
  @Controller()
  class Orders extends Base {}
  expect((await refusalOf(Orders)).message).toContain(`: ${name} on list().`);
});

const PARAMETERS = 'Req Res Next Body Query Param Headers Session UploadedFile UploadedFiles HostParam Ip RawBody';

test.each<[string, any]>([
  ...PARAMETERS.split(' ').map((name): [string, any] => [`@${name}`, (nest as any)[name]()]),
  ['parameter decorator', CurrentUser()],
])('%s is found on a parameter', async (name, decorator) => {
  @Controller()
  class Orders {
    @Get()
    list(@decorator value: unknown) {}
  }
  expect((await refusalOf(Orders)).message).toContain(`: ${name} on list().`);
});

test("a base class's guard is found", async () => {
  @nest.UseGuards(DenyAll)
  class Protected {}
  @Controller()
  class Orders extends Protected {
    @Get()
    list() {}
  }
  expect((await refusalOf(Orders)).message).toContain('@UseGuards on its base Protected');
});

test('metadata that changes no answer is left alone', async () => {
  @Controller()
  @nest.Injectable()
  class Orders {
    @Get()
    @nest.Get()
    @nest.SetMetadata('summary', 'All orders')
    list() {}
  }
  expect(await refusalOf(Orders)).toBeUndefined();
});
